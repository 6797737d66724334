#pragma once

#include <csignal>
#include <cstdio>
#include <exception>
#include <new>

#include "cli/messages.hpp"

namespace lgrass::cli {

inline constexpr int kFailure = 1;
inline constexpr int kBadUsage = 2;

/// Runs a program's body, and turns what it throws into a message and an exit status.
template <class Body>
int exit_status_of(const char* program, const Body& body) {
  std::signal(SIGXFSZ, SIG_IGN);  // A file size limit is then an ordinary write error.
  const auto fail = [program](const char* message, int status) {
    std::fprintf(stderr, "%s: %s\n", program, message);
    return status;
  };
  try {
    const int status = body();
    if (std::fflush(stdout) != 0) return fail("standard output cannot be written", kFailure);
    return status;
  } catch (const Error& error) {
    const bool is_usage = dynamic_cast<const OptionError*>(&error) != nullptr;
    return fail(error.message().text(spell_as_flag).c_str(), is_usage ? kBadUsage : kFailure);
  } catch (const std::bad_alloc&) {
    return fail("out of memory", kFailure);
  } catch (const std::exception& error) {
    return fail(error.what(), kFailure);
  }
}

}  // namespace lgrass::cli
