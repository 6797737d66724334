#include "c/options.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "c/status.hpp"
#include "lgrass/words.hpp"

namespace lgrass::c {
namespace {

template <class Value>
Value parsed(const std::string& name, const std::string& text) {
  const auto refusal = [&](const std::string& expected) {
    return OptionError(name + " is '" + text + "'; expected " + expected);
  };
  if constexpr (std::is_enum_v<Value>) {
    if (const std::optional<Value> found = choices(Value()).find(text)) return *found;
    throw refusal("one of " + choices(Value()).names());
  } else if constexpr (std::is_floating_point_v<Value>) {
    if (const auto number = parse_number(text); number && std::isfinite(*number)) return *number;
    throw refusal("a number");
  } else if constexpr (std::is_integral_v<Value>) {
    const std::uint64_t most = name == "threads" ? kMaxThreads : std::numeric_limits<Value>::max();
    std::uint64_t number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error == std::errc() && *end == '\0' && number <= most) return static_cast<Value>(number);
    throw refusal("a whole number up to " + std::to_string(most));
  } else {
    throw OptionError(name + " is for files, which the C interface does not read");
  }
}

void set(lgrass_options& options, std::string name, const std::string& text) {
  std::replace(name.begin(), name.end(), '-', '_');
  const auto assign = [&](auto& field) { field = parsed<ValueOf<decltype(field)>>(name, text); };
  if (name == "expected_solves") return assign(options.expected_solves);
  if (!options.visit(name, assign)) throw OptionError("there is no option '" + name + "'");
}

Hooks hooks_for(const lgrass_options& options, double& share) {
  if (options.monitor == nullptr) return {};
  return {[&] { return options.monitor(options.context, share) != 0; },
          [&share](double done) { share = done; }};
}

}  // namespace

const lgrass_options& or_defaults(const lgrass_options* options) {
  static const lgrass_options defaults;
  return options != nullptr ? *options : defaults;
}

Monitored::Monitored(const lgrass_options& options)
    : hooks_(hooks_for(options, share_)), scope_(hooks_) {}

}  // namespace lgrass::c

using namespace lgrass::c;

lgrass_status lgrass_options_create(lgrass_options** options) {
  return guarded([&] {
    lgrass_options*& made = emptied(options, "options");
    made = new lgrass_options;
    return LGRASS_OK;
  });
}

void lgrass_options_free(lgrass_options* options) { delete options; }

lgrass_status lgrass_options_set(lgrass_options* options, const char* name, const char* value) {
  return guarded([&] {
    set(*required(options, "options"), required(name, "name"), required(value, "value"));
    return LGRASS_OK;
  });
}

lgrass_status lgrass_options_set_number(lgrass_options* options, const char* name, double value) {
  return guarded([&] {
    const bool is_whole = value >= 0 && value < 0x1p64 && value == std::floor(value);
    const std::string text =
        is_whole ? std::to_string(static_cast<std::uint64_t>(value)) : lgrass::number_text(value);
    return lgrass_options_set(options, name, text.c_str());
  });
}

lgrass_status lgrass_options_set_fixed(lgrass_options* options, int64_t count, const int64_t* rows,
                                       int index_base) {
  return guarded([&] {
    using namespace lgrass;
    check_index_base(index_base);
    if (count < 0) throw OptionError("count cannot be negative");
    std::vector<NodeId> nodes;
    for (int64_t i = 0; i < count; ++i) {
      const int64_t row = required(rows, "rows")[i];
      if (row < index_base || static_cast<std::size_t>(row - index_base) >= kMaxNodes)
        throw OptionError("there is no row " + std::to_string(row) + " to fix");
      nodes.push_back(static_cast<NodeId>(row - index_base));
    }
    required(options, "options")->solve.fixed = std::move(nodes);
    return LGRASS_OK;
  });
}

lgrass_status lgrass_options_set_monitor(lgrass_options* options, lgrass_monitor monitor,
                                         void* context) {
  return guarded([&] {
    required(options, "options")->monitor = monitor;
    options->context = context;
    return LGRASS_OK;
  });
}
