// The part of SPICE that DC analysis of a power grid needs. Whatever else would change the answer
// is refused.
#include "host/io/spice/netlist.hpp"

#include <cmath>

#include "host/io/entries/label_table.hpp"
#include "host/words/number_text.hpp"
#include "lgrass/words.hpp"

namespace lgrass::detail {
namespace {

using Words = std::vector<std::string_view>;

// Letters after the suffix are a unit, and mean nothing. M is milli; mega is MEG.
std::optional<double> to_spice_number(std::string_view word) {
  static constexpr std::array<std::pair<std::string_view, double>, 12> kSuffixes{
      {{"meg", 1e6},
       {"mil", 25.4e-6},
       {"t", 1e12},
       {"g", 1e9},
       {"k", 1e3},
       {"m", 1e-3},
       {"u", 1e-6},
       {"\xc2\xb5", 1e-6},
       {"n", 1e-9},
       {"p", 1e-12},
       {"f", 1e-15},
       {"", 1}}};
  double value = 0;
  const char* const end = read_number(word.data(), word.data() + word.size(), value);
  const std::string letters = lower_case(word.substr(static_cast<std::size_t>(end - word.data())));
  const auto* suffix = std::find_if(kSuffixes.begin(), kSuffixes.end(), [&](const auto& known) {
    return starts_with(letters, known.first);
  });
  const bool is_unit =
      std::all_of(letters.begin() + static_cast<std::ptrdiff_t>(suffix->first.size()),
                  letters.end(), [](char c) { return c >= 'a' && c <= 'z'; });
  value *= suffix->second;
  if (end == word.data() || !is_unit || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::string_view without_comment(std::string_view line) {
  line = trim(line.substr(0, line.find(';')));
  for (const std::string_view mark : {" $", "\t$", " //"}) line = line.substr(0, line.find(mark));
  return starts_with(line, "*") || starts_with(line, "$") ? std::string_view() : line;
}

bool is_element(const Words& words) {
  return words.size() >= 4 && words.size() <= 5 &&
         contains("rvicl", lower_case(words[0].substr(0, 1))) && to_spice_number(words.back()) &&
         (words.size() == 4 || lower_case(words[3]) == "dc");
}

class Parser {
 public:
  Parser() { node("0"); }

  bool has_ended() const { return ended_; }

  void statement(std::string_view text, std::uint64_t line) {
    line_ = line;
    const Words words = words_of(text);
    if (words.empty()) return;
    if (line == 1 && words[0][0] != '.') {
      if (!is_element(words)) return;
      netlist_.notes.emplace_back(
          "line 1 was read as an element, though SPICE would take it for the title");
    }
    if (words[0][0] == '.') return command(lower_case(words[0]));
    if (!in_control_block_) element(words);
  }

  Netlist finish() {
    if (capacitors_ > 0) netlist_.notes.push_back(counted(capacitors_, "capacitor") + " left open");
    return std::move(netlist_);
  }

 private:
  [[noreturn]] void refuse(std::string_view name, const std::string& cause) const {
    throw ParseError{line_, in_quotes(name) + " " + cause};
  }

  void command(const std::string& name) {
    if (name == ".end") ended_ = true;
    if (name == ".control" || name == ".endc") in_control_block_ = name == ".control";
    if (!is_one_of(name, {".end",  ".control", ".endc",    ".op",    ".dc",     ".ac",
                          ".tran", ".print",   ".plot",    ".probe", ".save",   ".opt",
                          ".opti", ".option",  ".options", ".width", ".temp",   ".title",
                          ".meas", ".measure", ".nodeset", ".ic",    ".global", ".backanno"})) {
      refuse(name, "is not supported: the netlist must be flat, and in one file");
    }
  }

  NodeId node(std::string_view name) {
    const std::string key = lower_case(name);
    const NodeId id = names_.number_of(key == "gnd" ? "0" : key);
    if (id == netlist_.nodes.size()) {
      netlist_.nodes.emplace_back(name);
      netlist_.first_lines.push_back(line_);
    }
    return id;
  }

  // After a source's DC value may come what only AC and transient analyses use.
  double value_of(const Words& words, bool is_source) const {
    const std::size_t at = is_source && words.size() > 3 && lower_case(words[3]) == "dc" ? 4 : 3;
    if (words.size() <= at) refuse(words[0], "needs two nodes and a value");
    const std::optional<double> value = to_spice_number(words[at]);
    if (!value)
      refuse(words[0], "has " + in_quotes(words[at]) + " where a finite DC value should be");
    if (words.size() > at + 1) {
      const std::string rest = lower_case(words[at + 1].substr(0, words[at + 1].find('(')));
      if (!is_source || !is_one_of(rest, {"ac", "pulse", "pwl", "sin", "sine", "exp"})) {
        refuse(words[0], "has the unsupported " + in_quotes(words[at + 1]) + " after its value");
      }
    }
    return *value;
  }

  void element(const Words& words) {
    const char kind = lower_case(words[0].substr(0, 1))[0];
    if (!contains("rvicl", {&kind, 1}))
      refuse(words[0], "is an unknown element; R, I, V, C and L are known");
    if (words.size() < 4) refuse(words[0], "needs two nodes and a value");
    const double value = kind == 'c' || kind == 'l' ? 0 : value_of(words, kind != 'r');
    const Netlist::Element part{node(words[1]), node(words[2]), value, line_};
    if (kind == 'r' && (value < 0 || (value > 0 && !std::isfinite(1 / value)))) {
      refuse(words[0], "has a resistance that is negative, or too small to invert");
    }
    if (kind == 'c') {
      ++capacitors_;
    } else if (kind == 'i') {
      netlist_.current_sources.push_back(part);
    } else if (kind == 'r' && value > 0) {
      netlist_.resistors.push_back(part);
    } else {
      netlist_.voltage_sources.push_back(part);
      netlist_.voltage_source_names.emplace_back(words[0]);
    }
  }

  Netlist netlist_;
  Dictionary names_;
  std::uint64_t line_ = 0;
  std::size_t capacitors_ = 0;
  bool in_control_block_ = false;
  bool ended_ = false;
};

}  // namespace

Netlist parse_netlist(TextInput& input) {
  Parser parser;
  std::string statement;
  std::uint64_t first_line = 0;
  while (const auto raw = input.next_line()) {
    const std::string_view line = without_comment(*raw);
    if (line.empty()) continue;
    if (line[0] == '+') {
      if (statement.empty())
        throw ParseError{input.line(), "a continuation line has nothing to continue"};
      (statement += ' ') += line.substr(1);
      continue;
    }
    parser.statement(statement, first_line);
    if (parser.has_ended())
      throw ParseError{input.line(), "there is more after .end, which SPICE would ignore"};
    statement = line;
    first_line = input.line();
  }
  parser.statement(statement, first_line);
  return parser.finish();
}

}  // namespace lgrass::detail
