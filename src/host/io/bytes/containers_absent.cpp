#include "host/io/bytes/containers.hpp"
#include "host/io/bytes/parse_error.hpp"

namespace lgrass::detail {

std::unique_ptr<ByteSource> unpack(Container container, BufferedSource /*packed*/,
                                   const ReadOptions& /*options*/, FileInfo& /*info*/) {
  throw ParseError{0, std::string("is packed with ") + to_string(container) +
                          ", which a core-only build cannot read; unpack it first"};
}

void for_each_zipped(FunctionRef<std::string_view()> /*next_bytes*/,
                     FunctionRef<void(const std::string&, ByteSource&)> /*visit*/) {
  throw ParseError{0, "is a zip, which a core-only build cannot read"};
}

void write_zip(OutputFile& output, const std::vector<ZipMember>& /*members*/) {
  throw OutputError(output.path() + ": a core-only build cannot write a zip");
}

std::unique_ptr<Compressor> make_compressor(Container container, const std::string& path,
                                            // NOLINTNEXTLINE(performance-unnecessary-value-param)
                                            std::function<void(std::string_view)> /*sink*/) {
  throw OutputError(path + ": a core-only build cannot write " + to_string(container));
}

}  // namespace lgrass::detail
