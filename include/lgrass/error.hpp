#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace lgrass {

/// The base of everything that the library throws.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A graph, an array or a file that cannot be used. what() is "FILE:LINE: CAUSE", less the parts
/// that do not apply.
class InputError : public Error {
 public:
  explicit InputError(const std::string& cause) : InputError({}, 0, cause) {}
  InputError(const std::string& file, std::uint64_t line, const std::string& cause)
      : Error(file + (line > 0 ? ":" + std::to_string(line) : "") + (file.empty() ? "" : ": ") +
              cause),
        file_(file),
        line_(line),
        cause_(cause) {}

  /// Empty when the input was not a file.
  const std::string& file() const { return file_; }
  /// From 1; 0 when no one line is at fault.
  std::uint64_t line() const { return line_; }
  const std::string& cause() const { return cause_; }

 private:
  std::string file_;
  std::uint64_t line_;
  std::string cause_;
};

/// Bad input that one pair of nodes is to blame for, such as a weight whose score overflows.
class EdgeError : public InputError {
 public:
  EdgeError(std::uint32_t u, std::uint32_t v, const std::string& problem)
      : InputError("edge (" + std::to_string(u) + ", " + std::to_string(v) + ") " + problem),
        u_(u),
        v_(v),
        problem_(problem) {}

  std::uint32_t u() const { return u_; }
  std::uint32_t v() const { return v_; }
  /// The cause without the pair, for callers that name their nodes differently.
  const std::string& problem() const { return problem_; }

 private:
  std::uint32_t u_;
  std::uint32_t v_;
  std::string problem_;
};

/// An option that is out of range, or options that contradict each other.
class OptionError : public Error {
 public:
  using Error::Error;
};

/// The work does not fit in memory, or is above the chosen algorithm's stated size.
class ResourceError : public Error {
 public:
  using Error::Error;
};

/// A file could not be written. A regular file that had the same name is unchanged.
class OutputError : public Error {
 public:
  using Error::Error;
};

/// This build or this machine lacks what was asked for.
class UnavailableError : public Error {
 public:
  using Error::Error;
};

/// Hooks::should_stop said so. Whatever the call was given can be used again.
class Interrupted : public Error {
 public:
  Interrupted() : Error("interrupted") {}
};

/// The GPU ran out of memory or failed.
class DeviceError : public Error {
 public:
  using Error::Error;
};

}  // namespace lgrass
