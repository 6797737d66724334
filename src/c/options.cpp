#include "c/options.hpp"

#include <algorithm>
#include <charconv>
#include <climits>
#include <cmath>

#include "c/status.hpp"
#include "lgrass/choices.hpp"
#include "lgrass/words.hpp"

namespace lgrass::c {
namespace {

struct Setting {
  std::string name;
  std::string value;

  [[noreturn]] void refuse(const std::string& expected) const {
    throw OptionError(name + " is '" + value + "'; expected " + expected);
  }

  double real() const {
    const std::optional<double> number = parse_number(value);
    if (!number || !std::isfinite(*number)) refuse("a number");
    return *number;
  }

  std::uint64_t whole(std::uint64_t most = UINT64_MAX) const {
    std::uint64_t number = 0;
    const auto [end, error] = std::from_chars(value.data(), value.data() + value.size(), number);
    if (error != std::errc() || end != value.data() + value.size() || number > most)
      refuse("a whole number up to " + std::to_string(most));
    return number;
  }

  template <class Enum>
  Enum choice() const {
    const std::optional<Enum> found = choices(Enum()).find(value);
    if (!found) refuse("one of " + choices(Enum()).names());
    return *found;
  }
};

void set(lgrass_options& options, Setting setting) {
  std::replace(setting.name.begin(), setting.name.end(), '-', '_');
  const std::string& name = setting.name;
  auto& [graph, sparsify, solve, expected_solves, monitor, context] = options;
  if (name == "symmetrize") {
    graph.symmetrize = setting.choice<Symmetrize>();
  } else if (name == "negative") {
    graph.negative = setting.choice<Negative>();
  } else if (name == "reading") {
    graph.reading = setting.choice<Reading>();
  } else if (name == "invert_weights") {
    graph.invert_weights = setting.whole(1) == 1;
  } else if (name == "threads") {
    graph.threads = sparsify.threads = solve.threads = static_cast<int>(setting.whole(kMaxThreads));
  } else if (name == "rule") {
    solve.rule = sparsify.rule = setting.choice<Rule>();
  } else if (name == "extra_edges") {
    solve.extra_edges = sparsify.extra_edges = setting.whole();
  } else if (name == "keep") {
    solve.keep = sparsify.keep = setting.real();
  } else if (name == "seed") {
    solve.seed = sparsify.seed = setting.whole();
  } else if (name == "condition") {
    sparsify.condition = setting.real();
  } else if (name == "algorithm") {
    sparsify.algorithm = setting.choice<Algorithm>();
  } else if (name == "backend") {
    sparsify.backend = setting.choice<Backend>();
  } else if (name == "device") {
    sparsify.device = static_cast<int>(setting.whole(INT_MAX));
  } else if (name == "tolerance") {
    solve.tolerance = setting.real();
  } else if (name == "max_iterations") {
    solve.max_iterations = setting.whole();
  } else if (name == "method") {
    solve.method = setting.choice<Method>();
  } else if (name == "definite") {
    solve.definite = setting.whole(1) == 1;
  } else if (name == "expected_solves") {
    expected_solves = setting.whole();
  } else {
    throw OptionError("there is no option '" + name + "'");
  }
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
    set(*required(options, "options"), {required(name, "name"), required(value, "value")});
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

lgrass_status lgrass_options_set_monitor(lgrass_options* options, lgrass_monitor monitor,
                                         void* context) {
  return guarded([&] {
    required(options, "options")->monitor = monitor;
    options->context = context;
    return LGRASS_OK;
  });
}
