// Compression and archives. containers.cpp has them on libarchive and zlib; a core-only build has
// containers_absent.cpp instead.
#pragma once

#include <functional>

#include "host/io/bytes/byte_source.hpp"
#include "lgrass/io.hpp"

namespace lgrass::detail {

enum class Container { gzip, bzip2, xz, zstd, zip, tar };

const char* to_string(Container container);

/// Takes off one layer. For an archive it sets info.member.
std::unique_ptr<ByteSource> unpack(Container container, BufferedSource packed,
                                   const ReadOptions& options, FileInfo& info);

/// Calls visit(name, bytes) for each file of a zip. next_bytes() gives the zip, and nothing at its
/// end.
void for_each_zipped(FunctionRef<std::string_view()> next_bytes,
                     FunctionRef<void(const std::string& name, ByteSource& bytes)> visit);

struct ZipMember {
  std::string name;
  /// One after another.
  std::vector<std::string_view> pieces;
};

void write_zip(OutputFile& output, const std::vector<ZipMember>& members);

class Compressor {
 public:
  virtual ~Compressor() = default;
  virtual void write(std::string_view bytes) = 0;
  virtual void finish() = 0;
};

/// Passes the compressed bytes to `sink`. Throws OutputError, with `path` in its message.
std::unique_ptr<Compressor> make_compressor(Container container, const std::string& path,
                                            std::function<void(std::string_view)> sink);

}  // namespace lgrass::detail
