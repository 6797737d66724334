#include "c/status.hpp"

#include <new>

namespace lgrass::c {
namespace {

thread_local std::string message;

lgrass_status with_message(lgrass_status status, const char* text) noexcept {
  try {
    message = text;
  } catch (const std::bad_alloc&) {
    message.clear();
  }
  return status;
}

}  // namespace

lgrass_status status_of_exception() noexcept {
  try {
    throw;
  } catch (const InputError& error) {
    return with_message(LGRASS_BAD_INPUT, error.what());
  } catch (const OptionError& error) {
    return with_message(LGRASS_BAD_ARGUMENT, error.what());
  } catch (const ResourceError& error) {
    return with_message(LGRASS_OUT_OF_MEMORY, error.what());
  } catch (const std::bad_alloc&) {
    return with_message(LGRASS_OUT_OF_MEMORY, "out of memory");
  } catch (const Interrupted& error) {
    return with_message(LGRASS_INTERRUPTED, error.what());
  } catch (const std::exception& error) {
    return with_message(LGRASS_FAILED, error.what());
  } catch (...) {
    return with_message(LGRASS_FAILED, "the monitor threw an exception");
  }
}

void clear_message() noexcept { message.clear(); }

void add_notes(const std::vector<std::string>& notes) {
  for (const std::string& note : notes) message += (message.empty() ? "" : "\n") + note;
}

}  // namespace lgrass::c

const char* lgrass_message() { return lgrass::c::message.c_str(); }

const char* lgrass_version() { return LGRASS_VERSION; }
