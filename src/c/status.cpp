#include "c/status.hpp"

#include <new>

#include "lgrass/choices.hpp"

namespace lgrass::c {
namespace {

thread_local std::vector<Message> messages;
thread_local std::string text;

// As the two strings that lgrass_options_set() takes.
std::string spell_in_c(OptionId option, const std::string& value) {
  const std::string name = std::string("option \"") + name_of(option) + '"';
  return value.empty() ? name : name + " = \"" + (value == "true" ? "1" : value) + '"';
}

lgrass_status failure(lgrass_status status, const Error& error) {
  add_messages({error.message()});
  return status;
}

const Message* message_at(std::int64_t index) {
  const auto place = static_cast<std::size_t>(index);
  return place < messages.size() ? &messages[place] : nullptr;
}

}  // namespace

lgrass_status status_of_exception() noexcept try {
  clear_message();
  try {
    throw;
  } catch (const InputError& error) {
    return failure(LGRASS_BAD_INPUT, error);
  } catch (const OptionError& error) {
    return failure(LGRASS_BAD_ARGUMENT, error);
  } catch (const ResourceError& error) {
    return failure(LGRASS_OUT_OF_MEMORY, error);
  } catch (const std::bad_alloc&) {
    return failure(LGRASS_OUT_OF_MEMORY, ResourceError("out of memory"));
  } catch (const Interrupted& error) {
    return failure(LGRASS_INTERRUPTED, error);
  } catch (const Error& error) {
    return failure(LGRASS_FAILED, error);
  } catch (const std::exception& error) {
    return failure(LGRASS_FAILED, Error(error.what()));
  } catch (...) {
    return failure(LGRASS_FAILED, Error("the monitor threw an exception"));
  }
} catch (...) {  // There was no memory for the message.
  return LGRASS_OUT_OF_MEMORY;
}

void clear_message() noexcept {
  messages.clear();
  text.clear();
}

void add_messages(const std::vector<Message>& more) {
  for (const Message& message : more) {
    messages.push_back(message);
    text += (text.empty() ? "" : "\n") + message.text(spell_in_c);
  }
}

}  // namespace lgrass::c

using namespace lgrass;

const char* lgrass_message() { return c::text.c_str(); }

const char* lgrass_message_code(int64_t index) {
  return c::message_at(index) != nullptr ? name_of(c::message_at(index)->code) : nullptr;
}

const char* lgrass_message_severity(int64_t index) {
  return c::message_at(index) != nullptr ? name_of(c::message_at(index)->severity) : nullptr;
}

const char* lgrass_message_option(int64_t index) {
  const Message* const message = c::message_at(index);
  return message != nullptr && message->option() ? name_of(*message->option()) : nullptr;
}

const char* lgrass_version() { return LGRASS_VERSION; }
