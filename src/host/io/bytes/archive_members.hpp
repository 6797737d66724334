#pragma once

#include <string>

#include "host/io/bytes/parse_error.hpp"

namespace lgrass::detail {

/// Chooses the graph among an archive's files as they stream past. Two that could be it are
/// refused.
class ArchiveMembers {
 public:
  explicit ArchiveMembers(std::string wanted) : wanted_(std::move(wanted)) {}

  /// True for the file to read.
  bool offer(const std::string& path) {
    constexpr std::size_t kLongestListing = 300;
    if (listing_.size() < kLongestListing)
      listing_ += (listing_.empty() ? "" : ", ") + in_quotes(path);
    if (wanted_.empty() && (path == "[Content_Types].xml" || path == "mimetype" ||
                            starts_with(path, "xl/") || starts_with(path, "docProps/"))) {
      throw ParseError{0, "is a spreadsheet workbook; save the sheet as CSV"};
    }
    side_files_ += wanted_.empty() && is_side_file(path) ? 1 : 0;
    if (wanted_.empty() ? is_auxiliary(path) || is_side_file(path)
                        : path != wanted_ && !ends_with(path, "/" + wanted_)) {
      return false;
    }
    if (!chosen_.empty()) {
      throw ParseError{0, "the archive holds both " + in_quotes(chosen_) + " and " +
                              in_quotes(path) + "; choose with " + mention(OptionId::member)};
    }
    chosen_ = path;
    return true;
  }

  /// After offer(): is this the only file so far that could be the graph, for lack of a better?
  bool is_last_resort(const std::string& path) const {
    return side_files_ == 1 && is_side_file(path);
  }
  bool has_last_resort() const { return side_files_ == 1; }

  [[noreturn]] void refuse() const {
    throw ParseError{
        0,
        "the archive has no " + (wanted_.empty() ? "graph file" : in_quotes(wanted_)) +
            (listing_.empty() ? ""
                              : "; choose with " + mention(OptionId::member) + " from " + listing_),
        Code::archive_member};
  }

 private:
  static std::string name_of(const std::string& path) {
    return lower_case(path.substr(path.rfind('/') + 1));
  }

  // SuiteSparse keeps right-hand sides and names in NAME/NAME_*.
  static bool is_side_file(const std::string& path) {
    const std::size_t slash = path.rfind('/');
    const std::string name = name_of(path);
    const std::string folder = slash == std::string::npos ? "" : name_of(path.substr(0, slash));
    return !folder.empty() && starts_with(name, folder + "_") &&
           (ends_with(name, ".mtx") || ends_with(name, ".txt")) && !is_auxiliary(path);
  }

  // Documents, what macOS and Windows leave behind, and KONECT's side files.
  static bool is_auxiliary(const std::string& path) {
    const std::string name = name_of(path);
    if (contains(path, "__MACOSX/") || is_one_of(name, {"thumbs.db", "desktop.ini"})) return true;
    for (const char* prefix : {".", "readme", "license", "licence", "meta.", "ent.", "rel."}) {
      if (starts_with(name, prefix)) return true;
    }
    return ends_with(name, ".md") || ends_with(name, ".html") || ends_with(name, ".pdf") ||
           ends_with(name, ".png");
  }

  std::string wanted_;
  std::string chosen_;
  std::string listing_;
  std::size_t side_files_ = 0;
};

}  // namespace lgrass::detail
