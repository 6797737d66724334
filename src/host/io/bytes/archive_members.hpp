#pragma once

#include <string>

#include "host/io/bytes/parse_error.hpp"

namespace lgrass::detail {

/// Chooses the graph among an archive's files as they stream past. Two that could be it are
/// refused.
class ArchiveMembers {
 public:
  explicit ArchiveMembers(std::string wanted) : wanted_(std::move(wanted)) {}

  const std::string& chosen() const { return chosen_; }

  /// True for the file to read.
  bool offer(const std::string& path) {
    constexpr std::size_t kLongestListing = 300;
    if (listing_.size() < kLongestListing)
      listing_ += (listing_.empty() ? "" : ", ") + in_quotes(path);
    if (wanted_.empty() && (path == "[Content_Types].xml" || path == "mimetype" ||
                            starts_with(path, "xl/") || starts_with(path, "docProps/"))) {
      throw ParseError{0, "is a spreadsheet workbook; save the sheet as CSV"};
    }
    if (wanted_.empty() ? is_auxiliary(path) : path != wanted_ && !ends_with(path, "/" + wanted_)) {
      return false;
    }
    if (!chosen_.empty()) {
      throw ParseError{0, "the archive holds both " + in_quotes(chosen_) + " and " +
                              in_quotes(path) + "; choose with --member"};
    }
    chosen_ = path;
    return true;
  }

  [[noreturn]] void refuse() const {
    throw ParseError{0, "the archive has no " +
                            (wanted_.empty() ? "graph file" : in_quotes(wanted_)) +
                            (listing_.empty() ? "" : "; choose with --member from " + listing_)};
  }

 private:
  static bool is_auxiliary(const std::string& path) {
    const std::size_t slash = path.rfind('/');
    const std::string name = lower_case(path.substr(slash + 1));
    std::string folder = slash == std::string::npos ? "" : lower_case(path.substr(0, slash));
    folder = folder.substr(folder.rfind('/') + 1);
    // SuiteSparse keeps right-hand sides and names in NAME/NAME_*; KONECT, in meta.* and ent.*.
    if (!folder.empty() && starts_with(name, folder + "_") &&
        (ends_with(name, ".mtx") || ends_with(name, ".txt"))) {
      return true;
    }
    for (const char* prefix : {".", "readme", "license", "licence", "meta.", "ent.", "rel."}) {
      if (starts_with(name, prefix)) return true;
    }
    return ends_with(name, ".md") || ends_with(name, ".html") || ends_with(name, ".pdf") ||
           ends_with(name, ".png");
  }

  std::string wanted_;
  std::string chosen_;
  std::string listing_;
};

}  // namespace lgrass::detail
