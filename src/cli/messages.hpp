// The library's messages as the commands show them, with flags for options.
#pragma once

#include <algorithm>

#include "lgrass/choices.hpp"

namespace lgrass::cli {

using Messages = std::vector<Message>;

inline std::string spell_as_flag(OptionId option, const std::string& value) {
  std::string flag = option == OptionId::input_format    ? "from"
                     : option == OptionId::output_format ? "to"
                                                         : name_of(option);
  std::replace(flag.begin(), flag.end(), '_', '-');
  if (value.empty() || option == OptionId::mirror || option == OptionId::invert_weights)
    return "--" + flag;
  return "--" + flag + " " + (value == "true" ? "yes" : value == "false" ? "no" : value);
}

inline std::vector<std::string> lines_of(const Messages& messages) {
  return texts_of(messages, spell_as_flag);
}

/// Without repeats.
inline Messages joined(std::initializer_list<Messages> lists) {
  Messages all;
  for (const Messages& list : lists) {
    for (const Message& message : list) {
      const auto is_same = [&](const Message& other) { return other.text() == message.text(); };
      if (std::none_of(all.begin(), all.end(), is_same)) all.push_back(message);
    }
  }
  return all;
}

inline Messages prefixed(const std::string& prefix, Messages messages) {
  for (Message& message : messages) message.wording = prefix + message.wording;
  return messages;
}

inline Messages warnings_of(const GraphFile& file) {
  return at_least(Severity::warning, file.messages());
}

}  // namespace lgrass::cli
