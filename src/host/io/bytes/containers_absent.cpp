#include "host/io/bytes/containers.hpp"
#include "host/io/bytes/parse_error.hpp"

namespace lgrass::detail {

std::unique_ptr<ByteSource> unpack(Container container, BufferedSource /*packed*/,
                                   const ReadOptions& /*options*/, FileInfo& /*info*/) {
  throw ParseError{0, std::string("is packed with ") + to_string(container) +
                          ", which a core-only build cannot read; unpack it first"};
}

std::unique_ptr<Compressor> make_compressor(Container container, const std::string& path,
                                            // NOLINTNEXTLINE(performance-unnecessary-value-param)
                                            std::function<void(std::string_view)> /*sink*/) {
  throw OutputError(path + ": a core-only build cannot write " + to_string(container));
}

}  // namespace lgrass::detail
