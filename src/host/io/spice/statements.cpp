#include "host/io/spice/statements.hpp"

#include <set>

#include "host/io/spice/commands.hpp"
#include "host/io/spice/likeness.hpp"
#include "host/io/spice/tokens.hpp"

namespace lgrass {

InputError Netlist::error_at(std::uint64_t line, const std::string& cause) const {
  const std::size_t file = line >> kLineBits;
  return {file > 0 && file <= included.size() ? included[file - 1] : path,
          line % (std::uint64_t{1} << kLineBits), cause};
}

namespace detail::spice {
namespace {

// One file's statements, as they stand in it. `base` is added to the numbers of its lines.
std::vector<Statement> join_lines(TextInput& input, std::uint64_t base,
                                  std::deque<std::string>& storage) {
  std::vector<Statement> statements;
  std::string* continued = nullptr;
  const auto add = [&](std::string_view raw, std::uint64_t line) {
    // ngspice runs these as it runs a control block's lines.
    const std::string_view text = starts_with(raw, "*#") ? trim(raw) : without_comment(raw);
    if (text.empty()) return;
    if (text[0] != '+') {
      statements.push_back({text, base + line});
      continued = nullptr;
      return;
    }
    if (statements.empty()) throw ParseError{line, "a continuation line has nothing to continue"};
    if (continued == nullptr) continued = &storage.emplace_back(statements.back().text);
    statements.back().text = (*continued += ' ') += text.substr(1);
  };
  std::vector<std::string_view> slices(input.team().size());
  input.parse_rest(
      {},
      [&](std::size_t part, LineCursor& lines) {
        slices[part] = lines.rest();
        while (!lines.at_end()) lines.next();
      },
      [&](std::size_t part, std::uint64_t lines_before) {
        for (LineCursor lines(storage.emplace_back(std::exchange(slices[part], {})));
             !lines.at_end();) {
          const std::string_view raw = lines.next();
          add(raw, lines_before + lines.line());
        }
      },
      [] {});
  return statements;
}

std::string_view take_path(std::string_view& text) {
  text = trim(text);
  if (text.empty() || (text[0] != '"' && text[0] != '\'')) return next_word(text);
  const std::size_t close = text.find(text[0], 1);
  if (close == std::string_view::npos) throw ParseError{0, "has a quote that is never closed"};
  return std::exchange(text, text.substr(close + 1)).substr(1, close - 1);
}

class Reader {
 public:
  Reader(ReadOptions options, Netlist& netlist, Statements& out)
      : options_(std::move(options)), netlist_(netlist), out_(out) {
    options_.member.clear();
  }

  void read_top(TextInput& input, const std::optional<std::string>& path) {
    std::vector<Statement> statements = join_lines(input, 0, out_.storage);
    Span<const Statement> rest = statements;
    if (!rest.empty() && rest[0].line == 1 && !contains(".*", rest[0].text.substr(0, 1))) {
      out_.title = rest[0];
      rest = rest.subspan(1);
    }
    if (path) open_.emplace_back(identity_of(*path), "");
    out_.list.reserve(rest.size());
    splice(rest, {path, "", false});
  }

 private:
  struct Origin {
    std::optional<std::string> path;
    /// In lower case: the one section of a library to take.
    std::string section;
    bool is_whole_library;
  };

  // What is known of a file between its statements.
  struct Progress {
    /// The lines that opened them, or 0.
    std::uint64_t control = 0;
    std::uint64_t section = 0;
    bool is_skipping = false;
    bool has_section = false;
    bool has_ended = false;
    std::size_t open_subcircuits = 0;
    std::uint64_t last_section_end = 0;
  };

  void splice(Span<const Statement> statements, const Origin& origin) {
    Progress progress;
    progress.is_skipping = !origin.section.empty();
    for (const Statement& statement : statements) {
      std::string_view text = statement.text;
      if (text[0] == '.' && is_listed(next_word(text), ".endl"))
        progress.last_section_end = statement.line;
    }
    for (const Statement& statement : statements) {
      if (progress.has_ended && !starts_with(statement.text, "*#"))
        throw netlist_.error_at(statement.line,
                                "there is more after .end, which SPICE would ignore");
      at_statement(netlist_, statement, [&] { take(statement, origin, progress); });
    }
    if (progress.control != 0) throw netlist_.error_at(progress.control, "'.control' has no .endc");
    if (progress.section != 0) throw netlist_.error_at(progress.section, "'.lib' has no .endl");
    if (!origin.section.empty() && !progress.has_section)
      throw ParseError{0,
                       "names the section " + in_quotes(origin.section) + ", which the file lacks"};
  }

  void take(const Statement& statement, const Origin& origin, Progress& progress) {
    std::string_view rest = statement.text;
    if (progress.control != 0 || starts_with(rest, "*#")) return take_control(statement, progress);
    const std::string command = rest[0] == '.' ? lower_case(next_word(rest)) : "";
    if (command == ".endl") {
      if (std::exchange(progress.section, 0) == 0) throw ParseError{0, "ends no section"};
      progress.is_skipping = !origin.section.empty();
    } else if (command == ".lib" && opens_section(rest, statement, progress)) {
      if (std::exchange(progress.section, statement.line) != 0)
        throw ParseError{0, "opens a section inside another"};
      progress.is_skipping = lower_case(trim(rest)) != origin.section;
      progress.has_section |= !progress.is_skipping;
      if (origin.section.empty())
        warn_at(netlist_, statement.line,
                "the section " + in_quotes(trim(rest)) +
                    " counts only where '.lib FILE SECTION' names it");
    } else if (progress.is_skipping) {
      return;
    } else if (command == ".end") {
      progress.has_ended = true;
    } else if (command == ".control") {
      progress.control = statement.line;
    } else if (is_listed(command, ".include .inc .incl .lib")) {
      include(rest, command == ".lib", origin);
    } else {
      if (command == ".subckt") ++progress.open_subcircuits;
      if (command == ".ends" && progress.open_subcircuits > 0) --progress.open_subcircuits;
      if (command.empty() && origin.is_whole_library && progress.open_subcircuits == 0)
        throw ParseError{0, "is in a library, where some simulators skip it; use .include"};
      out_.list.push_back(statement);
    }
  }

  // ".lib name" opens a section if its file closes one later on. Otherwise it names a file.
  static bool opens_section(std::string_view arguments, const Statement& statement,
                            const Progress& progress) {
    take_path(arguments);
    return trim(arguments).empty() && statement.line < progress.last_section_end;
  }

  void take_control(const Statement& statement, Progress& progress) {
    std::string_view rest = statement.text.substr(starts_with(statement.text, "*#") ? 2 : 0);
    const std::string_view command = next_word(rest);
    if (is_listed(command, ".endc")) {
      progress.control = 0;
      return;
    }
    if (progress.control == 0 && (command.empty() || !is_letter(command[0]))) return;
    if (!is_harmless_in_control(command, rest))
      warn_at(netlist_, statement.line,
              "the control command " + in_quotes(command) +
                  " is not run; the circuit is solved at DC, as it is written");
  }

  void include(std::string_view arguments, bool is_library, const Origin& from) {
    const std::string name(take_path(arguments));
    const std::string section = is_library ? lower_case(next_word(arguments)) : "";
    if (name.empty() || !trim(arguments).empty())
      throw ParseError{0, "takes one file's name; put a name with blanks in quotes"};
    if (!from.path)
      throw ParseError{0,
                       "is followed only from a regular file, and not from a pipe or an archive"};
    if (open_.size() > kMaxNetlistDepth)
      throw ParseError{0, "is past the limit of " + std::to_string(kMaxNetlistDepth) +
                              " includes inside each other"};
    if (netlist_.included.size() == kMaxIncludes)
      throw ParseError{0, "is past the limit of " + std::to_string(kMaxIncludes) + " includes"};
    const std::string path =
        name[0] == '/' ? name : from.path->substr(0, from.path->rfind('/') + 1) + name;
    const Visit visit{identity_of(path), section};
    if (std::find(open_.begin(), open_.end(), visit) != open_.end())
      throw ParseError{0, "names " + in_quotes(name) + ", which includes itself in a loop"};
    netlist_.included.push_back(path);
    const std::vector<Statement> statements = load(path, name, visit.first);
    open_.push_back(visit);
    splice(statements, {path, section, is_library && section.empty()});
    open_.pop_back();
  }

  // A netlist can name any file, so nothing of one that is no netlist goes into a message.
  std::vector<Statement> load(const std::string& path, const std::string& name,
                              FileIdentity identity) {
    const std::string subject = "names " + in_quotes(name) + ", which ";
    OpenedFile file;
    try {
      file = open_regular_file(path);
    } catch (const ParseError& error) {
      throw ParseError{0, subject + error.cause, error.code};
    }
    std::vector<Statement> statements;
    const std::size_t first_block = out_.storage.size();
    try {
      FileInfo info;
      TextInput input(std::move(file), options_, info);
      if (!info.member.empty()) throw ParseError{};
      statements = join_lines(input, std::uint64_t{netlist_.included.size()} << Netlist::kLineBits,
                              out_.storage);
    } catch (const ParseError&) {
      throw ParseError{
          0, subject + "is no netlist: it is not plain or compressed text, or it is damaged"};
    }
    Likeness likeness;
    for (const Statement& statement : statements) likeness.add(statement.text);
    if (!likeness.may_be_included())
      throw ParseError{0, subject + "is no netlist: most of its lines are no SPICE"};
    if (!seen_.insert(identity).second) {
      for (std::size_t i = first_block; i < out_.storage.size(); ++i)
        repeated_bytes_ += out_.storage[i].size();
      if (repeated_bytes_ > kMaxRepeatedIncludeBytes)
        throw ParseError{0, "is past the limit of " + std::to_string(kMaxRepeatedIncludeBytes) +
                                " bytes that are included again"};
    }
    return statements;
  }

  /// A file, and the section of it.
  using Visit = std::pair<FileIdentity, std::string>;

  ReadOptions options_;
  Netlist& netlist_;
  Statements& out_;
  std::vector<Visit> open_;
  std::set<FileIdentity> seen_;
  std::uint64_t repeated_bytes_ = 0;
};

}  // namespace

Statements read_statements(TextInput& input, const std::optional<std::string>& path,
                           const ReadOptions& options, Netlist& netlist) {
  Statements statements;
  Reader(options, netlist, statements).read_top(input, path);
  return statements;
}

void warn_at(Netlist& netlist, std::uint64_t line, const std::string& note) {
  constexpr std::size_t kMostWarnings = 20;
  if (netlist.warnings.size() > kMostWarnings) return;
  const InputError place = netlist.error_at(line, note);
  std::string text =
      line >> Netlist::kLineBits > 0 ? place.what() : "line " + std::to_string(line) + ": " + note;
  if (std::find(netlist.warnings.begin(), netlist.warnings.end(), text) != netlist.warnings.end())
    return;
  if (netlist.warnings.size() == kMostWarnings)
    text = "there are more such notes, which are left out";
  add_warning(netlist, Code::netlist_line, text);
}

}  // namespace detail::spice
}  // namespace lgrass
