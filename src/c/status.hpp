// From exceptions to a status and a message.
#pragma once

#include <string>
#include <vector>

#include "lgrass/error.hpp"
#include "lgrass/lgrass.h"

namespace lgrass::c {

/// Call it in a handler.
lgrass_status status_of_exception() noexcept;
void clear_message() noexcept;
void add_messages(const std::vector<Message>& more);

/// body() gives the status of a call that throws nothing.
template <class Body>
lgrass_status guarded(const Body& body) noexcept {
  try {
    clear_message();
    return body();
  } catch (...) {
    return status_of_exception();
  }
}

template <class T>
T* required(T* pointer, const char* name) {
  if (pointer == nullptr) throw OptionError(std::string(name) + " is NULL");
  return pointer;
}

inline void check_index_base(int index_base) {
  if (index_base != 0 && index_base != 1) throw OptionError("index_base must be 0 or 1");
}

/// The place for a new handle, which is NULL until there is one.
template <class T>
T*& emptied(T** place, const char* name) {
  return *required(place, name) = nullptr;
}

}  // namespace lgrass::c
