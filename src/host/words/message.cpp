#include "lgrass/message.hpp"

#include <algorithm>

#include "lgrass/choices.hpp"

namespace lgrass {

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

std::vector<std::string> texts_of(const std::vector<Message>& messages, Spelling spell) {
  std::vector<std::string> texts(messages.size());
  for (std::size_t i = 0; i < texts.size(); ++i) texts[i] = messages[i].text(spell);
  return texts;
}

std::vector<Message> at_least(Severity severity, std::vector<Message> messages) {
  const auto is_less = [=](const Message& message) { return message.severity < severity; };
  messages.erase(std::remove_if(messages.begin(), messages.end(), is_less), messages.end());
  return messages;
}

}  // namespace lgrass
