#pragma once

#include <cmath>

#include "host/graph/entries.hpp"
#include "host/io/text/line_cursor.hpp"

namespace lgrass::detail {

/// Whether a weight is missing, or the file has none, is known only at its end.
class MissingWeights {
 public:
  MissingWeights(std::size_t parts, const GraphOptions& options)
      : substitute_(options.missing_weight), parts_(parts) {
    if (substitute_ && !std::isfinite(*substitute_)) {
      throw OptionError(mention(OptionId::missing_weight) + " must be finite");
    }
    // 0 leaves the edge out, as an infinite resistance does.
    if (options.invert_weights && substitute_ == 0.0) substitute_ = HUGE_VAL;
  }

  double present(std::size_t part, double weight) {
    parts_[part].value.any_present = true;
    return weight;
  }

  double missing(std::size_t part, const LineCursor& at) { return missing(part, at.line()); }
  double missing(std::size_t part, std::uint64_t line) {
    Tally& tally = parts_[part].value;
    if (tally.missing++ == 0) tally.first_line = line;
    return substitute_.value_or(1);
  }

  void commit(std::size_t part, std::uint64_t lines_before) {
    const Tally tally = std::exchange(parts_[part].value, {});
    if (all_.missing == 0) all_.first_line = lines_before + tally.first_line;
    all_.missing += tally.missing;
    all_.any_present |= tally.any_present;
  }

  /// In the parts that have been committed.
  bool any_present() const { return all_.any_present; }

  void finish(Entries& entries) const {
    entries.weighted = all_.any_present;
    if (!all_.any_present) {
      for (Array<Entry>& side : entries.sides) {
        for (Entry& entry : side) entry.weight = 1;
      }
    } else if (all_.missing > 0 && !substitute_) {
      throw ParseError{all_.first_line, "the weight is missing, though other lines have one (" +
                                            std::to_string(all_.missing) + " in all); pass " +
                                            mention(OptionId::missing_weight, "W")};
    } else {
      entries.summary.missing_weights = all_.missing;
    }
  }

 private:
  struct Tally {
    std::size_t missing = 0;
    std::uint64_t first_line = 0;
    bool any_present = false;
  };

  std::optional<double> substitute_;
  std::vector<Padded<Tally>> parts_;
  Tally all_;
};

}  // namespace lgrass::detail
