// What the library tells a user. Programs should test a message's code, since its words may change.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace lgrass {

/// What a message is about; docs/messages.md explains each. Snapshots store the values of these
/// three enumerations, so a new one goes last.
enum class MessageCode {
  failed,
  bad_input,
  bad_option,
  too_large,
  cannot_write,
  unavailable,
  interrupted,
  device_failed,
  cannot_open,
  file_format,
  archive_member,
  encoding,
  columns,
  header,
  comments,
  decimal_mark,
  labels,
  contents,
  left_out,
  netlist_line,
  weights,
  missing_weight,
  negative_weight,
  inverse_weights,
  repeats,
  two_directions,
  matrix_reading,
  lossy_output,
  budget,
  ran_on_cpu,
  weak_sparsifier,
  substituted,
  condition_unknown,
  not_symmetric,
  not_dominant,
  indefinite,
  singular,
  no_solution,
  rounding,
  not_converged,
  inaccurate,
  other,
};

enum class Severity {
  /// How the input was taken, where there was little doubt.
  note,
  /// Something was guessed, left out or not reached.
  warning,
  /// The answer may be less accurate than promised.
  doubt,
  error,
};

/// The options that a message can name. The two formats are ReadOptions' and WriteOptions'.
enum class OptionId {
  input_format,
  output_format,
  columns,
  header,
  comments,
  delimiter,
  decimal,
  encoding,
  member,
  weight,
  symmetrize,
  negative,
  missing_weight,
  invert_weights,
  reading,
  mirror,
  threads,
  rule,
  extra_edges,
  keep,
  condition,
  algorithm,
  backend,
  device,
  method,
  tolerance,
  epsilon,
  nodes,
  edges,
  weights,
  memory,
  dimensions,
  clusters,
};

/// How an interface writes an option. The value is empty, "true", "false", a choice's name, several
/// names between bars, or an example.
using Spelling = std::string (*)(OptionId option, const std::string& value);

/// Such as `options.header = false`.
std::string spell_in_cpp(OptionId option, const std::string& value);

/// Text with gaps for the options that it mentions.
struct Wording {
  struct Mention {
    std::size_t position;
    OptionId option;
    std::string value;
  };

  Wording() = default;
  Wording(std::string words) : text(std::move(words)) {}
  Wording(const char* words) : text(words) {}

  std::string spelled(Spelling spell = spell_in_cpp) const;
  friend Wording operator+(Wording front, const Wording& back) { return front += back; }
  Wording& operator+=(const Wording& back);

  std::string text;
  std::vector<Mention> mentions;
};

Wording mention(OptionId option, std::string value = {});

struct Message {
  MessageCode code = MessageCode::other;
  Severity severity = Severity::note;
  Wording wording;

  /// The option that it concerns: the first that it mentions.
  std::optional<OptionId> option() const;
  std::string text(Spelling spell = spell_in_cpp) const { return wording.spelled(spell); }
};

std::vector<std::string> texts_of(const std::vector<Message>& messages,
                                  Spelling spell = spell_in_cpp);
std::vector<Message> at_least(Severity severity, std::vector<Message> messages);

}  // namespace lgrass
