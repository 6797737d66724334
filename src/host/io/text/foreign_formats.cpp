#include "host/io/text/foreign_formats.hpp"

#include <array>

#include "host/io/text/line_cursor.hpp"
#include "host/io/text/values.hpp"

namespace lgrass::detail {
namespace {

using Words = std::vector<std::string_view>;

struct Signature {
  std::string_view start;
  const char* cause;
};

constexpr std::array<Signature, 8> kBinary{{
    {"MATLAB ", "is a MATLAB file; download or save the matrix as Matrix Market"},
    {"\x93NUMPY", "holds a NumPy array; use the Python package, or scipy.sparse.save_npz"},
    {"\x89HDF", "is an HDF5 file; save the graph as Matrix Market or an edge list"},
    {"PAR1", "is a Parquet file; save the table as CSV, or read it from Python"},
    {"\xd0\xcf\x11\xe0", "is a spreadsheet workbook; save the sheet as CSV"},
    {"7z\xbc\xaf", "is a 7-Zip archive; extract the graph first"},
    {"Rar!\x1a", "is a RAR archive; extract the graph first"},
    {"%PDF-", "is a PDF document"},
}};

constexpr const char* kWebPage = "is a web page; the download may have failed";

// In lower case.
constexpr std::array<Signature, 3> kFailedDownloads{{
    {"version https://git-lfs.", "is a Git LFS pointer; fetch the file itself with git lfs pull"},
    {"<!doctype html", kWebPage},
    {"<html", kWebPage},
}};

bool is_harwell_boeing(const Words& counts, const Words& sizes) {
  return counts.size() >= 4 && std::all_of(counts.begin(), counts.end(), is_digits) &&
         sizes.size() >= 4 && sizes[0].size() == 3 && contains("rcpiq", sizes[0].substr(0, 1)) &&
         contains("ae", sizes[0].substr(2)) &&
         std::all_of(sizes.begin() + 1, sizes.end(), is_digits);
}

// By the first three lines with content, in lower case.
const char* graph_format_of(const std::array<std::string, 3>& lines) {
  const std::string& first = lines[0];
  const Words words = words_of(first);
  if (words.empty()) return nullptr;
  for (const char* tag : {"<?xml", "<gexf"}) {
    if (starts_with(first, tag)) return "XML other than GraphML, such as GEXF";
  }
  if (is_one_of(words[0], {"graph", "digraph", "strict"}) && ends_with(first, "{"))
    return "Graphviz DOT";
  if (words[0] == "*vertices" || starts_with(lines[1], "*vertices ")) return "Pajek";
  if (is_one_of(first, {"{", "["}) || starts_with(first, "{\"") || starts_with(first, "[{"))
    return "JSON";
  if ((first == "ply" && starts_with(lines[1], "format ")) || first == "off")
    return "a mesh of faces";
  return is_harwell_boeing(words_of(lines[1]), words_of(lines[2]))
             ? "Harwell-Boeing or Rutherford-Boeing"
             : nullptr;
}

// In the Large Graph Layout format, "# a" names a node, and each row below has a neighbour and
// perhaps a weight. Without its extension it must also show that those rows are no edges.
bool is_lgl(std::string_view head, bool is_named_so) {
  std::size_t runs = 0;
  bool is_after_source = false;
  bool has_unlike_columns = true;
  for (LineCursor cursor(head); !cursor.at_end();) {
    const Words words = words_of(cursor.next());
    if (words.empty() || (cursor.at_end() && runs > 1)) continue;  // The head may end amid a line.
    const bool is_source = words[0] == "#";
    if (is_source ? words.size() != 2 : words.size() > 2 || (runs == 0 && !is_after_source))
      return false;
    if (!is_source && words.size() == 2) {
      if (!to_number(words[1])) return false;
      has_unlike_columns &= !to_number(words[0]) || (is_digits(words[0]) && !is_digits(words[1]) &&
                                                     !as_integer_label(words[1]));
    }
    runs += is_after_source && !is_source ? 1 : 0;
    is_after_source = is_source;
  }
  return is_named_so ? runs > 0 : runs > 1 && has_unlike_columns;
}

}  // namespace

bool is_foreign_extension(std::string_view extension) {
  const std::vector<std::string_view> known = words_of(
      ".xlsx .xlsm .xlsb .xls .ods .numbers .docx .pdf .html .png .jpg .svg .zip .tar .tgz .tbz2 "
      ".txz .7z .rar .z .lz4 "
      ".lzma .br .graphml .graphmlz .gexf .gml .xml .dot .gv .net .paj .json .jsonl .yaml .yml .g6 "
      ".s6 .gt .lgl "
      ".npy .pkl .pickle "
      ".gpickle .pt .mat .h5 .hdf5 .nc .rds .rdata .parquet .feather .arrow .sqlite .db .rb .rsa "
      ".rua .ply .off .obj .vtk");
  return std::find(known.begin(), known.end(), extension) != known.end();
}

void refuse_foreign_binary(std::string_view head) {
  for (const Signature& known : kBinary) {
    if (starts_with(head, known.start)) throw ParseError{1, known.cause, Code::file_format};
  }
}

void refuse_foreign_text(std::string_view head, std::string_view extension) {
  constexpr std::size_t kEnoughOfALine = 200;
  std::array<std::string, 3> lines;
  LineCursor cursor(head);
  for (std::string& line : lines) {
    while (line.empty() && !cursor.at_end())
      line = lower_case(trim(cursor.next().substr(0, kEnoughOfALine)));
  }
  for (const Signature& known : kFailedDownloads) {
    if (starts_with(lines[0], known.start)) throw ParseError{1, known.cause, Code::file_format};
  }
  if (const char* format = is_lgl(head, extension == ".lgl") ? "LGL" : graph_format_of(lines)) {
    throw ParseError{
        1, std::string("looks like ") + format +
               ", which is not read; save the graph as Matrix Market or an edge list, or pass " +
               mention(OptionId::input_format, "edges") + " if it is one"};
  }
}

}  // namespace lgrass::detail
