#pragma once

#include <algorithm>
#include <array>
#include <cstdio>
#include <string>
#include <vector>

namespace lgrass::bench {

inline std::string fixed(double value, int decimals) {
  std::array<char, 64> text{};
  std::snprintf(text.data(), text.size(), "%.*f", decimals, value);
  return text.data();
}

/// Aligned for a terminal, and valid Markdown.
class TextTable {
 public:
  using Row = std::vector<std::string>;

  TextTable(std::string title, Row header) : title_(std::move(title)), rows_{std::move(header)} {}

  void add(Row row) {
    row.resize(rows_[0].size(), "-");
    rows_.push_back(std::move(row));
  }

  /// Prints nothing if there are no rows.
  void print() const {
    if (rows_.size() == 1) return;
    std::vector<std::size_t> widths(rows_[0].size(), 3);
    for (const Row& row : rows_) {
      for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
    }
    std::printf("%s\n\n", title_.c_str());
    for (const Row& row : rows_) {
      for (std::size_t i = 0; i < row.size(); ++i) {
        std::printf(i == 0 ? "| %-*s " : "| %*s ", static_cast<int>(widths[i]), row[i].c_str());
      }
      std::printf("|\n");
      if (&row != rows_.data()) continue;
      for (const std::size_t width : widths)
        std::printf("|%s", std::string(width + 2, '-').c_str());
      std::printf("|\n");
    }
    std::printf("\n");
  }

 private:
  std::string title_;
  std::vector<Row> rows_;
};

}  // namespace lgrass::bench
