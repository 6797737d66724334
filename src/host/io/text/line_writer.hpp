#pragma once

#include <array>
#include <cmath>

#include "host/runtime/team.hpp"
#include "host/words/number_text.hpp"
#include "lgrass/io.hpp"

namespace lgrass::detail {

inline bool is_integer(double value) {
  return std::abs(value) < 1e15 && value == static_cast<double>(static_cast<std::int64_t>(value));
}

/// The shortest form of 100000 is 1e+05, which a reader of integers refuses.
inline char* write_value(char* out, double value) {
  if (!is_integer(value)) return write_number(out, value);
  if (value < 0) *out++ = '-';
  return write_count(out, static_cast<std::uint64_t>(std::abs(value)));
}

inline void append_number(std::string& text, double value) {
  std::array<char, kLongestNumber + 1> digits;
  text.append(digits.data(),
              static_cast<std::size_t>(write_value(digits.data(), value) - digits.data()));
}

/// Formats on all threads, a block at a time. The calling thread writes the block before meanwhile.
class LineWriter {
 public:
  LineWriter(OutputFile& output, const WriteOptions& options, std::size_t work)
      : output_(output),
        progress_(options.progress),
        team_(Team::for_work(options.threads, work)) {}

  const Team& team() const { return team_; }
  OutputFile& output() const { return output_; }
  void write(std::string_view text) { output_.write(text); }

  /// append(text, i) for each i below `count`.
  void write_each(std::size_t count, FunctionRef<void(std::string&, std::size_t)> append) {
    constexpr std::size_t kItemsPerThread = 32'768;
    // Nothing is written while the first block is formatted, nor formatted beside the last.
    constexpr std::size_t kMostItems = 8 * kItemsPerThread;
    std::vector<Padded<std::string>> texts;
    std::vector<Padded<std::string>> ready;
    const auto write_ready = [&] {
      for (const Padded<std::string>& text : ready) output_.write(text.value);
    };
    for (std::size_t done = 0; done < count;) {
      const std::size_t step =
          std::min(count - done, std::min(kItemsPerThread * team_.size(), kMostItems));
      texts.resize(team_.tasks_for(step));
      const auto format = [&](std::size_t task, std::size_t /*worker*/) {
        const Range mine = slice(step, texts.size(), task);
        texts[task].value.clear();
        for (std::size_t i = mine.begin; i < mine.end; ++i) append(texts[task].value, done + i);
      };
      team_.for_tasks_beside(write_ready, texts.size(), format);
      std::swap(texts, ready);
      done += step;
      if (progress_) progress_(static_cast<double>(done) / static_cast<double>(count));
    }
    write_ready();
  }

 private:
  OutputFile& output_;
  const std::function<void(double)>& progress_;
  Team team_;
};

}  // namespace lgrass::detail
