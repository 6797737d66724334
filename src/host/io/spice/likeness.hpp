#pragma once

#include <cstddef>
#include <string_view>

namespace lgrass::detail::spice {

/// How much some lines look like SPICE.
class Likeness {
 public:
  /// A statement, without its comment.
  void add(std::string_view text);

  /// For a file that might be anything, an edge list above all.
  bool is_netlist() const { return has_landmark_ && fitting_ > others_; }
  bool has_element() const { return has_value_; }
  /// For a file that a netlist says is one.
  bool may_be_included() const { return fitting_ >= others_ && (fitting_ > 0 || vague_ == 0); }

 private:
  std::size_t fitting_ = 0;
  /// Elements whose value is missing or a bare word.
  std::size_t vague_ = 0;
  std::size_t others_ = 0;
  /// A command, or a resistor or a source with a value.
  bool has_landmark_ = false;
  bool has_value_ = false;
  /// Inside a subcircuit or a control block, anything may stand.
  std::size_t depth_ = 0;
};

}  // namespace lgrass::detail::spice
