#include "cli/command.hpp"

#include <CLI/CLI.hpp>
#include <charconv>

#include "cli/exit_status.hpp"
#include "lgrass/words.hpp"

namespace lgrass::cli {
namespace {

CLI::callback_t for_each_value(const std::string& name, Parser parse) {
  return [name, parse = std::move(parse)](const CLI::results_t& values) {
    try {
      for (const std::string& value : values) parse(value);
    } catch (const OptionError& error) {
      throw CLI::ValidationError(name.substr(name.rfind(',') + 1), error.what());
    }
    return true;
  };
}

}  // namespace

Command Command::subcommand(const std::string& name, const std::string& help) {
  app_->require_subcommand(1);
  return Command(*app_->add_subcommand(name, help));
}

void Command::argument(const std::string& name, std::string& value, const std::string& help) {
  app_->add_option(name, for_each_value(name, into_text(value)), help)->required();
}

void Command::arguments(const std::string& name, std::vector<std::string>& values,
                        const std::string& help) {
  app_->add_option(name, values, help)->type_name("");
}

void Command::flag(const std::string& name, bool& value, const std::string& help) {
  app_->add_flag_callback(
          name, [&value] { value = true; }, help)
      ->group(group_);
}

void Command::option(const std::string& name, const std::string& kind, Parser parse,
                     const std::string& help) {
  app_->add_option(name, for_each_value(name, std::move(parse)), help)
      ->type_name(kind)
      ->group(group_);
}

void Command::list(const std::string& name, const std::string& kind, Parser parse,
                   const std::string& help) {
  app_->add_option(name, for_each_value(name, std::move(parse)), help)
      ->type_name(kind)
      ->group(group_)
      ->delimiter(',')
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

void Command::exclude_each_other(const std::string& a, const std::string& b) {
  app_->get_option(a)->excludes(app_->get_option(b));
}

void Command::on_run(std::function<void()> run) { app_->final_callback(std::move(run)); }

int run_program(const char* name, const char* description, int argc, char** argv,
                const std::function<void(Command&)>& define) {
  return exit_status_of(name, [&] {
    CLI::App app(description, name);
    app.set_version_flag("--version", std::string(name) + " " LGRASS_VERSION);
    Command command(app);
    define(command);
    try {
      app.parse(argc, argv);
      return 0;
    } catch (const CLI::ParseError& error) {
      const bool has_commands = !app.get_subcommands({}).empty();
      if (has_commands && app.get_subcommands().empty() && argc > 1 && argv[1][0] != '-')
        throw OptionError(std::string("there is no command '") + argv[1] + "'; see --help");
      return app.exit(error) == 0 ? 0 : kBadUsage;
    }
  });
}

std::uint64_t whole_number(const std::string& text, std::uint64_t least, std::uint64_t most) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc() && end == text.data() + text.size() && value >= least && value <= most) {
    return value;
  }
  throw OptionError("'" + text + "' is not a whole number from " + std::to_string(least) +
                    (most >> 32 == 0 ? " to " + std::to_string(most) : " up"));
}

double real_number(const std::string& text, double least, double most) {
  const std::optional<double> value = parse_number(text);
  if (value && *value >= least && *value <= most) return *value;
  const auto bound = [](const char* word, double limit) {
    return std::abs(limit) < std::numeric_limits<double>::max() ? word + number_text(limit) : "";
  };
  throw OptionError("'" + text + "' is not a finite number" + bound(" from ", least) +
                    bound(" to ", most));
}

}  // namespace lgrass::cli
