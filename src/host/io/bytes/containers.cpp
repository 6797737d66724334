#include "host/io/bytes/containers.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <zlib.h>

#include <exception>

#include "host/io/bytes/archive_members.hpp"
#include "host/io/bytes/parse_error.hpp"
#include "host/words/scoped_locale.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kChunk = 1 << 17;

std::string message_of(archive* handle) {
  const char* message = archive_error_string(handle);
  return message != nullptr ? message : "unknown cause";
}

ParseError damaged(Container container, const std::string& cause) {
  return {0,
          std::string("the ") + to_string(container) + " data is damaged or cut short: " + cause};
}

// libarchive does not verify gzip's checksum, so a damaged file could be misread. zlib does.
class GzipSource final : public ByteSource {
 public:
  explicit GzipSource(BufferedSource packed) : packed_(std::move(packed)) {
    if (inflateInit2(&stream_, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  }
  ~GzipSource() override { inflateEnd(&stream_); }
  GzipSource(const GzipSource&) = delete;
  GzipSource& operator=(const GzipSource&) = delete;

  std::size_t read(char* out, std::size_t size) override {
    const auto room = static_cast<uInt>(std::min<std::size_t>(size, 1 << 30));
    stream_.next_out = reinterpret_cast<Bytef*>(out);
    stream_.avail_out = room;
    while (stream_.avail_out == room) {
      const std::string_view input = packed_.peek(kChunk);
      if (between_members_ && input.find_first_not_of('\0') == std::string_view::npos) {
        if (input.empty()) break;
        packed_.skip(input.size());  // Tapes and tar pad with zeros.
        continue;
      }
      stream_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(input.data()));
      stream_.avail_in = static_cast<uInt>(input.size());
      const int status = inflate(&stream_, Z_NO_FLUSH);
      packed_.skip(input.size() - stream_.avail_in);
      if (status != Z_OK && status != Z_STREAM_END) {
        throw damaged(Container::gzip, stream_.msg != nullptr ? stream_.msg : "it ends early");
      }
      between_members_ = status == Z_STREAM_END;
      if (between_members_) inflateReset(&stream_);
    }
    return room - stream_.avail_out;
  }

 private:
  BufferedSource packed_;
  z_stream stream_{};
  bool between_members_ = false;
};

// libarchive's reader, with exceptions. As a source, it gives the current member.
class ArchiveReader final : public ByteSource {
 public:
  ArchiveReader(Container container, std::function<std::string_view()> next_bytes)
      : container_(container), next_bytes_(std::move(next_bytes)) {
    archive* handle = archive_.get();
    if (handle == nullptr) throw std::bad_alloc();
    if (container == Container::bzip2) archive_read_support_filter_bzip2(handle);
    if (container == Container::xz) archive_read_support_filter_xz(handle);
    if (container == Container::zstd) archive_read_support_filter_zstd(handle);
    if (container == Container::zip) archive_read_support_format_zip_streamable(handle);
    if (container == Container::tar) archive_read_support_format_tar(handle);
    if (!has_members()) {
      archive_read_support_format_raw(handle);
      archive_read_support_format_empty(handle);
    }
    check(archive_read_open(handle, this, nullptr, supply, nullptr));
  }

  archive* handle() const { return archive_.get(); }
  bool has_members() const { return container_ == Container::zip || container_ == Container::tar; }

  std::size_t read(char* out, std::size_t size) override {
    const la_ssize_t count = archive_read_data(archive_.get(), out, size);
    if (count < 0) fail();  // A wrong checksum in a zip is only a warning.
    return static_cast<std::size_t>(count);
  }

  std::optional<std::string> next_member() {
    // libarchive converts a name to the thread's locale, and loses it if that is ASCII.
    const ScopedLocale names_in_utf8(ScopedLocale::utf8());
    while (true) {
      archive_entry* entry = nullptr;
      const int status = archive_read_next_header(archive_.get(), &entry);
      if (status == ARCHIVE_EOF) return std::nullopt;
      check(status);
      const char* name = archive_entry_pathname(entry);
      if (archive_entry_filetype(entry) == AE_IFREG) return name != nullptr ? name : "(unnamed)";
    }
  }

 private:
  void check(int status) {
    if (status < ARCHIVE_WARN) fail();
  }

  [[noreturn]] void fail() {
    if (failure_) std::rethrow_exception(failure_);
    throw damaged(container_, message_of(archive_.get()));
  }

  // An exception must not cross libarchive's frames.
  static la_ssize_t supply(archive* /*handle*/, void* team, const void** data) {
    auto& self = *static_cast<ArchiveReader*>(team);
    try {
      const std::string_view chunk = self.next_bytes_();
      *data = chunk.data();
      return static_cast<la_ssize_t>(chunk.size());
    } catch (...) {
      self.failure_ = std::current_exception();
      return ARCHIVE_FATAL;
    }
  }

  Container container_;
  std::function<std::string_view()> next_bytes_;
  std::exception_ptr failure_;
  std::unique_ptr<archive, int (*)(archive*)> archive_{archive_read_new(), archive_read_free};
};

class ArchiveSource final : public ByteSource {
 public:
  ArchiveSource(Container container, BufferedSource packed, const std::string& wanted,
                FileInfo& info)
      : container_(container),
        packed_(std::move(packed)),
        members_(wanted),
        reader_(container, [this] { return next_chunk(); }) {
    if (!reader_.has_members()) {
      at_end_ = !reader_.next_member();
      if (archive_filter_count(reader_.handle()) < 2)
        throw damaged(container_, "its header is wrong");
      if (at_end_) finish();
      return;
    }
    choose_member(info);
  }

  std::size_t read(char* out, std::size_t size) override {
    if (held_source_) return held_source_->read(out, size);
    if (at_end_) return 0;
    const std::size_t count = reader_.read(out, size);
    at_end_ = count == 0;
    if (at_end_ && reader_.has_members()) {
      while (const auto name = reader_.next_member()) members_.offer(*name);
    }
    if (at_end_) finish();
    return count;
  }

 private:
  void choose_member(FileInfo& info) {
    std::optional<std::string> last_resort;
    while (const auto name = reader_.next_member()) {
      if (members_.offer(*name)) {
        info.member = *name;
        held_ = std::string();
        return;
      }
      if (members_.is_last_resort(*name) && hold_member()) last_resort = name;
    }
    if (!last_resort || !members_.has_last_resort()) members_.refuse();
    finish();
    info.member = *last_resort;
    held_source_ = memory_source(held_);
  }

  // Only the archive's end shows that nothing better comes, and a stream cannot go back.
  bool hold_member() {
    constexpr std::size_t kMostHeld = std::size_t{1} << 28;
    while (held_.size() < kMostHeld) {
      const std::size_t before = held_.size();
      held_.resize(before + kChunk);
      const std::size_t count = reader_.read(&held_[before], kChunk);
      held_.resize(before + count);
      if (count == 0) return true;
    }
    return false;
  }

  // The checksum of a compressed tar comes after all of it. And libarchive passes over whatever
  // follows a whole stream, which may be the stump of the next.
  void finish() {
    while (!next_chunk().empty()) continue;
    if (!reader_.has_members() && archive_filter_bytes(reader_.handle(), -1) < content_bytes_)
      throw damaged(container_, "what follows its last whole stream is no other");
  }

  std::string_view next_chunk() {
    const std::string_view chunk = packed_.peek(kChunk);
    packed_.skip(chunk.size());
    const std::size_t last = chunk.find_last_not_of('\0');
    if (last != std::string_view::npos)
      content_bytes_ = supplied_bytes_ + static_cast<la_int64_t>(last + 1);
    supplied_bytes_ += static_cast<la_int64_t>(chunk.size());
    return chunk;
  }

  Container container_;
  BufferedSource packed_;
  ArchiveMembers members_;
  bool at_end_ = false;
  la_int64_t supplied_bytes_ = 0;
  /// Those up to the last that is not zero, since tapes pad with zeros.
  la_int64_t content_bytes_ = 0;
  std::string held_;
  std::unique_ptr<ByteSource> held_source_;
  /// Last, since it starts to read.
  ArchiveReader reader_;
};

class ArchiveCompressor final : public Compressor {
 public:
  ArchiveCompressor(Container container, std::string path,
                    std::function<void(std::string_view)> sink)
      : path_(std::move(path)), sink_(std::move(sink)) {
    archive* handle = archive_.get();
    if (handle == nullptr) throw std::bad_alloc();
    if (container == Container::zip) {
      check(archive_write_set_format_zip(handle));
      check(archive_write_set_format_option(handle, "zip", "compression-level", "1"));
    } else {
      check(archive_write_add_filter_by_name(handle, to_string(container)));
      check(archive_write_set_format_raw(handle));
    }
    if (container == Container::gzip) {  // Without a time, the same graph gives the same bytes.
      check(archive_write_set_filter_option(handle, "gzip", "timestamp", nullptr));
    }
    check(archive_write_set_bytes_in_last_block(handle, 1));
    check(archive_write_open(handle, this, nullptr, deliver, nullptr));
    if (container != Container::zip) start_member({}, 0);
  }
  ~ArchiveCompressor() override {
    sink_ = nullptr;  // Freeing flushes, which must not make an abandoned stream look complete.
    archive_.reset();
  }
  ArchiveCompressor(const ArchiveCompressor&) = delete;
  ArchiveCompressor& operator=(const ArchiveCompressor&) = delete;

  void start_member(const std::string& name, std::size_t size) {
    const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(),
                                                                         archive_entry_free);
    if (!entry) throw std::bad_alloc();
    archive_entry_set_filetype(entry.get(), AE_IFREG);
    if (!name.empty()) {
      archive_entry_set_pathname(entry.get(), name.c_str());
      archive_entry_set_perm(entry.get(), 0644);
      archive_entry_set_size(entry.get(), static_cast<la_int64_t>(size));
    }
    check(archive_write_header(archive_.get(), entry.get()));
  }

  void write(std::string_view bytes) override {
    for (; !bytes.empty(); bytes.remove_prefix(std::min(kChunk, bytes.size()))) {
      check(archive_write_data(archive_.get(), bytes.data(), std::min(kChunk, bytes.size())));
    }
  }
  void finish() override { check(archive_write_close(archive_.get())); }

 private:
  void check(la_ssize_t status) {
    if (failure_) std::rethrow_exception(failure_);
    if (status < 0) throw OutputError(path_ + ": cannot compress: " + message_of(archive_.get()));
  }

  static la_ssize_t deliver(archive* /*handle*/, void* team, const void* data, std::size_t size) {
    auto& self = *static_cast<ArchiveCompressor*>(team);
    try {
      if (self.sink_ && !self.failure_) self.sink_({static_cast<const char*>(data), size});
    } catch (...) {
      self.failure_ = std::current_exception();
    }
    return static_cast<la_ssize_t>(size);
  }

  std::string path_;
  std::function<void(std::string_view)> sink_;
  std::exception_ptr failure_;
  std::unique_ptr<archive, int (*)(archive*)> archive_{archive_write_new(), archive_write_free};
};

}  // namespace

std::unique_ptr<ByteSource> unpack(Container container, BufferedSource packed,
                                   const ReadOptions& options, FileInfo& info) {
  if (container == Container::gzip) return std::make_unique<GzipSource>(std::move(packed));
  return std::make_unique<ArchiveSource>(container, std::move(packed), options.member, info);
}

void for_each_zipped(FunctionRef<std::string_view()> next_bytes,
                     FunctionRef<void(const std::string&, ByteSource&)> visit) {
  ArchiveReader reader(Container::zip, next_bytes);
  while (const std::optional<std::string> name = reader.next_member()) visit(*name, reader);
  while (!next_bytes().empty()) continue;
}

void write_zip(OutputFile& output, const std::vector<ZipMember>& members) {
  ArchiveCompressor zip(Container::zip, output.path(),
                        [&](std::string_view bytes) { output.write(bytes); });
  for (const ZipMember& member : members) {
    std::size_t size = 0;
    for (const std::string_view piece : member.pieces) size += piece.size();
    zip.start_member(member.name, size);
    for (const std::string_view piece : member.pieces) zip.write(piece);
  }
  zip.finish();
}

std::unique_ptr<Compressor> make_compressor(Container container, const std::string& path,
                                            std::function<void(std::string_view)> sink) {
  return std::make_unique<ArchiveCompressor>(container, path, std::move(sink));
}

}  // namespace lgrass::detail
