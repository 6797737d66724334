#include "lgrass/message.hpp"

#include "lgrass/choices.hpp"

namespace lgrass {

#define LGRASS_NAMED(value) \
  { Enum::value, #value }

Choices<MessageCode> choices(MessageCode) {
  using Enum = MessageCode;
  return {
      LGRASS_NAMED(failed),          LGRASS_NAMED(bad_input),       LGRASS_NAMED(bad_option),
      LGRASS_NAMED(too_large),       LGRASS_NAMED(cannot_write),    LGRASS_NAMED(unavailable),
      LGRASS_NAMED(interrupted),     LGRASS_NAMED(device_failed),   LGRASS_NAMED(cannot_open),
      LGRASS_NAMED(file_format),     LGRASS_NAMED(archive_member),  LGRASS_NAMED(encoding),
      LGRASS_NAMED(columns),         LGRASS_NAMED(header),          LGRASS_NAMED(comments),
      LGRASS_NAMED(decimal_mark),    LGRASS_NAMED(labels),          LGRASS_NAMED(contents),
      LGRASS_NAMED(left_out),        LGRASS_NAMED(netlist_line),    LGRASS_NAMED(weights),
      LGRASS_NAMED(missing_weight),  LGRASS_NAMED(negative_weight), LGRASS_NAMED(inverse_weights),
      LGRASS_NAMED(repeats),         LGRASS_NAMED(two_directions),  LGRASS_NAMED(matrix_reading),
      LGRASS_NAMED(lossy_output),    LGRASS_NAMED(budget),          LGRASS_NAMED(ran_on_cpu),
      LGRASS_NAMED(weak_sparsifier), LGRASS_NAMED(substituted),     LGRASS_NAMED(condition_unknown),
      LGRASS_NAMED(not_symmetric),   LGRASS_NAMED(not_dominant),    LGRASS_NAMED(indefinite),
      LGRASS_NAMED(singular),        LGRASS_NAMED(no_solution),     LGRASS_NAMED(rounding),
      LGRASS_NAMED(not_converged),   LGRASS_NAMED(inaccurate),      LGRASS_NAMED(other)};
}

Choices<Severity> choices(Severity) {
  using Enum = Severity;
  return {LGRASS_NAMED(note), LGRASS_NAMED(warning), LGRASS_NAMED(doubt), LGRASS_NAMED(error)};
}

Choices<OptionId> choices(OptionId) {
  using Enum = OptionId;
  return {{Enum::input_format, "format"},
          {Enum::output_format, "format"},
          LGRASS_NAMED(columns),
          LGRASS_NAMED(header),
          LGRASS_NAMED(comments),
          LGRASS_NAMED(delimiter),
          LGRASS_NAMED(decimal),
          LGRASS_NAMED(encoding),
          LGRASS_NAMED(member),
          LGRASS_NAMED(weight),
          LGRASS_NAMED(symmetrize),
          LGRASS_NAMED(negative),
          LGRASS_NAMED(missing_weight),
          LGRASS_NAMED(invert_weights),
          LGRASS_NAMED(reading),
          LGRASS_NAMED(mirror),
          LGRASS_NAMED(threads),
          LGRASS_NAMED(rule),
          LGRASS_NAMED(extra_edges),
          LGRASS_NAMED(keep),
          LGRASS_NAMED(condition),
          LGRASS_NAMED(algorithm),
          LGRASS_NAMED(backend),
          LGRASS_NAMED(device),
          LGRASS_NAMED(method),
          LGRASS_NAMED(tolerance),
          LGRASS_NAMED(epsilon),
          LGRASS_NAMED(nodes),
          LGRASS_NAMED(edges)};
}

#undef LGRASS_NAMED

std::string spell_in_cpp(OptionId option, const std::string& value) {
  return std::string("options.") + name_of(option) + (value.empty() ? "" : " = " + value);
}

std::string Wording::spelled(Spelling spell) const {
  std::string whole = text;
  for (auto last = mentions.rbegin(); last != mentions.rend(); ++last)
    whole.insert(last->position, spell(last->option, last->value));
  return whole;
}

Wording& Wording::operator+=(const Wording& back) {
  for (const auto& [position, option, value] : back.mentions)
    mentions.push_back({text.size() + position, option, value});
  text += back.text;
  return *this;
}

Wording mention(OptionId option, std::string value) {
  Wording wording;
  wording.mentions.push_back({0, option, std::move(value)});
  return wording;
}

std::optional<OptionId> Message::option() const {
  return wording.mentions.empty() ? std::nullopt : std::optional(wording.mentions[0].option);
}

std::vector<std::string> texts_of(const std::vector<Message>& messages, Severity least,
                                  Spelling spell) {
  std::vector<std::string> texts;
  for (const Message& message : messages) {
    if (message.severity >= least) texts.push_back(message.text(spell));
  }
  return texts;
}

}  // namespace lgrass
