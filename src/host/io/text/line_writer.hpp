#pragma once

#include <array>
#include <cmath>

#include "host/runtime/team.hpp"
#include "host/words/number_text.hpp"
#include "lgrass/io.hpp"

namespace lgrass::detail {

inline bool is_integer(double value) {
  return std::abs(value) < 1e15 && value == std::floor(value);
}

inline void append_number(std::string& text, double value) {
  // The shortest form of 100000 is 1e+05, which a reader of integers refuses.
  if (is_integer(value)) {
    return append_count(text += value < 0 ? "-" : "", static_cast<std::uint64_t>(std::abs(value)));
  }
  std::array<char, kLongestNumber> digits{};
  text.append(digits.data(),
              static_cast<std::size_t>(write_number(digits.data(), value) - digits.data()));
}

/// Formats on all threads, a block at a time, and writes in order.
class LineWriter {
 public:
  LineWriter(OutputFile& output, const WriteOptions& options, std::size_t work)
      : output_(output),
        progress_(options.progress),
        team_(Team::for_work(options.threads, work)) {}

  const Team& team() const { return team_; }
  void write(std::string_view text) { output_.write(text); }

  /// append(text, i) for each i below `count`.
  void write_each(std::size_t count, FunctionRef<void(std::string&, std::size_t)> append) {
    constexpr std::size_t kItemsPerPart = 16'384;
    std::vector<Padded<std::string>> texts(team_.size());
    for (std::size_t done = 0; done < count;) {
      const std::size_t step = std::min(count - done, kItemsPerPart * team_.size());
      const std::size_t parts = team_.parts_for(step);
      team_.for_parts(parts, [&](std::size_t part) {
        const Range mine = slice(step, parts, part);
        texts[part].value.clear();
        for (std::size_t i = mine.begin; i < mine.end; ++i) append(texts[part].value, done + i);
      });
      for (std::size_t part = 0; part < parts; ++part) output_.write(texts[part].value);
      done += step;
      if (progress_) progress_(static_cast<double>(done) / static_cast<double>(count));
    }
  }

 private:
  OutputFile& output_;
  const std::function<void(double)>& progress_;
  Team team_;
};

}  // namespace lgrass::detail
