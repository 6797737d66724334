// Adds messages to a list of them, or to a public struct. Such a struct also has their texts as
// `notes`, and perhaps those of the warnings as `warnings`.
#pragma once

#include "lgrass/message.hpp"

namespace lgrass::detail {

using Code = MessageCode;

template <class Holder, class = void>
inline constexpr bool kListsWarnings = false;
template <class Holder>
inline constexpr bool kListsWarnings<Holder, std::void_t<decltype(Holder::warnings)>> = true;

template <class Holder>
void add_messages(Holder& holder, const std::vector<Message>& messages) {
  for (const Message& message : messages) {
    holder.messages.push_back(message);
    holder.notes.push_back(message.text());
    if constexpr (kListsWarnings<Holder>) {
      if (message.severity >= Severity::warning) holder.warnings.push_back(message.text());
    }
  }
}

inline void add_messages(std::vector<Message>& list, const std::vector<Message>& messages) {
  list.insert(list.end(), messages.begin(), messages.end());
}

template <class Holder>
void add_note(Holder& holder, Code code, const Wording& wording) {
  add_messages(holder, {{code, Severity::note, wording}});
}

template <class Holder>
void add_warning(Holder& holder, Code code, const Wording& wording) {
  add_messages(holder, {{code, Severity::warning, wording}});
}

/// Every doubt has the words "may not be accurate", which released programs look for.
inline Message doubt_about(const std::string& cause) {
  return {Code::inaccurate, Severity::doubt, cause + ", so the solution may not be accurate"};
}

}  // namespace lgrass::detail
