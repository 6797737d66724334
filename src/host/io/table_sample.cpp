#include "host/io/table_sample.hpp"

#include "host/io/encoding.hpp"
#include "host/io/fields.hpp"

namespace lgrass::detail {
namespace {

constexpr std::size_t kMostRows = 2000;

TableSample split_rows(const Head& head, char delimiter) {
  TableSample sample;
  sample.delimiter = delimiter;
  Fields fields;
  for (LineCursor lines(head.text, delimiter); !lines.at_end() && sample.rows.size() < kMostRows;) {
    const std::string_view line = lines.next();
    if (is_comment(line)) {
      const std::size_t start = std::min(line.find_first_not_of("#% \t"), line.size());
      if (sample.rows.empty()) sample.comments.emplace_back(line.substr(start));
      continue;
    }
    if (lines.line() == 1 && starts_with(line, "sep=")) {
      sample.separator_line = 1;
      continue;
    }
    TableSample::Row row{lines.line(), lines.lines_passed(), {}};
    try {
      for (const std::string_view field : fields.split(line, delimiter)) {
        row.fields.push_back(is_utf8(field) ? std::string(field) : from_windows_1252(field));
      }
    } catch (const ParseError&) {
      row.fields = {std::string(line)};  // It counts against this delimiter; reading reports it.
    }
    if (!row.fields.empty()) sample.rows.push_back(std::move(row));
  }
  return sample;
}

bool splits_most_rows(const TableSample& sample) {
  const auto split =
      std::count_if(sample.rows.begin(), sample.rows.end(),
                    [](const TableSample::Row& row) { return row.fields.size() >= 2; });
  return split > 0 && 2 * static_cast<std::size_t>(split) >= sample.rows.size();
}

// "1 2 0,5" and "a b<tab>3" also split in two at the comma or the tab, but mean three fields.
bool is_weighted_list(const TableSample& by_blanks, const TableSample& other) {
  const auto fits = [&](const TableSample::Row& row) {
    const auto holds_delimiter = [&](const std::string& field) {
      return field.find(other.delimiter) != std::string::npos;
    };
    return row.fields.size() == 3 && is_numeric(row.fields[2]) && !holds_delimiter(row.fields[0]) &&
           !holds_delimiter(row.fields[1]);
  };
  if (by_blanks.rows.empty()) return false;
  const auto body = by_blanks.rows.begin() + (by_blanks.rows.size() > 1 ? 1 : 0);
  const auto has_three = [](const TableSample::Row& row) { return row.fields.size() >= 3; };
  return std::all_of(body, by_blanks.rows.end(), fits) &&
         !std::all_of(other.rows.begin(), other.rows.end(), has_three);
}

}  // namespace

bool is_numeric(std::string_view field) {
  return to_local_number(field, '.') || to_local_number(field, ',');
}

TableSample sample_table(const Head& head, std::optional<char> delimiter) {
  if (!delimiter && starts_with(head.text, "sep=") && head.text.size() > 4)
    delimiter = head.text[4];
  if (delimiter) return split_rows(head, *delimiter);
  TableSample by_blanks = split_rows(head, ' ');
  for (const char candidate : {';', '\t', ',', '|'}) {
    if (head.text.find(candidate) == std::string::npos) continue;
    TableSample sample = split_rows(head, candidate);
    const bool has_attributes = !by_blanks.rows.empty() && by_blanks.rows[0].fields.size() == 3 &&
                                starts_with(by_blanks.rows[0].fields[2], "{'");
    if (splits_most_rows(sample) && !has_attributes && !is_weighted_list(by_blanks, sample)) {
      return sample;
    }
  }
  return by_blanks;
}

}  // namespace lgrass::detail
