#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

#include "lgrass/message.hpp"

namespace lgrass {

/// The base of everything that the library throws. what() is message().text().
class Error : public std::runtime_error {
 public:
  explicit Error(const std::string& text) : Error(MessageCode::failed, text) {}
  Error(MessageCode code, const Wording& wording)
      : runtime_error(wording.spelled()), message_{code, Severity::error, wording} {}

  const Message& message() const { return message_; }
  MessageCode code() const { return message_.code; }

 private:
  Message message_;
};

namespace detail {
template <MessageCode kCode>
class ErrorWithCode : public Error {
 public:
  explicit ErrorWithCode(const char* text) : Error(kCode, text) {}
  explicit ErrorWithCode(const std::string& text) : Error(kCode, text) {}
  explicit ErrorWithCode(const Wording& wording) : Error(kCode, wording) {}
};
}  // namespace detail

/// A graph, an array or a file that cannot be used. what() is "FILE:LINE: CAUSE", less the parts
/// that do not apply.
class InputError : public Error {
 public:
  explicit InputError(const std::string& cause) : InputError({}, 0, cause) {}
  InputError(const std::string& file, std::uint64_t line, const std::string& cause)
      : InputError(file, line, MessageCode::bad_input, cause) {}
  InputError(MessageCode code, const Wording& cause) : InputError({}, 0, code, cause) {}
  InputError(const std::string& file, std::uint64_t line, MessageCode code, const Wording& cause)
      : Error(code, file + (line > 0 ? ":" + std::to_string(line) : "") +
                        (file.empty() ? "" : ": ") + cause),
        file_(file),
        line_(line),
        cause_(cause.spelled()),
        cause_wording_(cause) {}

  /// The same error, of this file.
  InputError in_file(const std::string& file) const { return {file, 0, code(), cause_wording_}; }

  /// Empty when the input was not a file.
  const std::string& file() const { return file_; }
  /// From 1; 0 when no one line is at fault.
  std::uint64_t line() const { return line_; }
  const std::string& cause() const { return cause_; }
  const Wording& cause_wording() const { return cause_wording_; }

 private:
  std::string file_;
  std::uint64_t line_;
  std::string cause_;
  Wording cause_wording_;
};

/// Bad input that one pair of nodes is to blame for, such as a weight whose score overflows.
class EdgeError : public InputError {
 public:
  EdgeError(std::uint32_t u, std::uint32_t v, const std::string& problem)
      : EdgeError(u, v, MessageCode::bad_input, problem) {}
  EdgeError(std::uint32_t u, std::uint32_t v, MessageCode code, const Wording& problem)
      : InputError(code, "edge (" + std::to_string(u) + ", " + std::to_string(v) + ") " + problem),
        u_(u),
        v_(v),
        problem_(problem.spelled()),
        problem_wording_(problem) {}

  std::uint32_t u() const { return u_; }
  std::uint32_t v() const { return v_; }
  /// The cause without the pair, for callers that name their nodes differently.
  const std::string& problem() const { return problem_; }
  const Wording& problem_wording() const { return problem_wording_; }

 private:
  std::uint32_t u_;
  std::uint32_t v_;
  std::string problem_;
  Wording problem_wording_;
};

/// An option that is out of range, or options that contradict each other.
class OptionError : public detail::ErrorWithCode<MessageCode::bad_option> {
 public:
  using ErrorWithCode::ErrorWithCode;
};

/// The work does not fit in memory, or is above the chosen algorithm's stated size.
class ResourceError : public detail::ErrorWithCode<MessageCode::too_large> {
 public:
  using ErrorWithCode::ErrorWithCode;
};

/// A file could not be written. A regular file that had the same name is unchanged.
class OutputError : public detail::ErrorWithCode<MessageCode::cannot_write> {
 public:
  using ErrorWithCode::ErrorWithCode;
};

/// This build or this machine lacks what was asked for.
class UnavailableError : public detail::ErrorWithCode<MessageCode::unavailable> {
 public:
  using ErrorWithCode::ErrorWithCode;
};

/// Hooks::should_stop said so. Whatever the call was given can be used again.
class Interrupted : public Error {
 public:
  Interrupted() : Error(MessageCode::interrupted, "interrupted") {}
};

/// The GPU ran out of memory or failed.
class DeviceError : public detail::ErrorWithCode<MessageCode::device_failed> {
 public:
  using ErrorWithCode::ErrorWithCode;
};

}  // namespace lgrass
