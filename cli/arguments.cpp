#include "cli/arguments.h"

#include <algorithm>
#include <sstream>

#include <boost/program_options.hpp>

#include "cli/exit_code.h"
#include "output/wording.h"
#include "parser/words.h"

namespace loosen::cli {
namespace {

namespace po = boost::program_options;
using parser::in_quotes;

po::options_description described(const std::vector<Option>& options) {
  // A long option has its description on the next line.
  constexpr unsigned description_columns = 54;
  po::options_description description("Options", output::terminal_columns, description_columns);
  for (const Option& option : options) {
    if (option.value.empty()) {
      description.add_options()(option.name.c_str(), option.help.c_str());
    } else {
      description.add_options()(option.name.c_str(),
                                po::value<std::string>()->value_name(option.value),
                                option.help.c_str());
    }
  }
  return description;
}

/// Describing all options to Boost takes a fiftieth of a small plan's run. These are the ones that
/// the words can mean, and perhaps a few more.
std::vector<Option> mentioned(const std::vector<Option>& options,
                              const std::vector<std::string>& words) {
  std::vector<Option> found;
  for (const Option& option : options) {
    const std::string_view long_name =
        std::string_view(option.name).substr(0, option.name.find(','));
    const auto may_mean_it = [&](const std::string& word) {
      if (word.starts_with("--")) return word.find(long_name) != std::string::npos;
      return word.starts_with('-');
    };
    if (std::ranges::any_of(words, may_mean_it)) found.push_back(option);
  }
  return found;
}

bool may_repeat(const std::vector<Option>& options, const std::string& name) {
  return std::ranges::any_of(options, [&](const Option& option) {
    return option.repeats && option.name.substr(0, option.name.find(',')) == name;
  });
}

}  // namespace

Arguments::Arguments(const std::vector<std::string>& words, const std::vector<Option>& options) {
  const po::options_description description = described(mentioned(options, words));
  try {
    // An abbreviation that works today could clash with a later option.
    const int style =
        po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
    for (const po::option& found :
         po::command_line_parser(words).options(description).style(style).run().options) {
      const std::string value = found.value.empty() ? "" : found.value.front();
      if (found.position_key >= 0) {
        files_.push_back(value);
      } else {
        if (has(found.string_key) && !may_repeat(options, found.string_key))
          throw UsageError("--" + found.string_key + " is given more than once");
        values_[found.string_key].push_back(value);
      }
    }
  } catch (const po::unknown_option& error) {
    std::vector<std::string> names;
    for (const Option& option : options)
      names.push_back("--" + option.name.substr(0, option.name.find(',')));
    const std::string given = error.get_option_name();
    throw UsageError(
        "this command has no option " + in_quotes(given) +
        parser::suggestion(given.substr(0, given.find('=')), {names.begin(), names.end()}));
  } catch (const po::error& error) {
    throw UsageError(error.what());
  }
}

std::string Arguments::help(const std::vector<Option>& options) {
  std::ostringstream text;
  text << described(options);
  return text.str();
}

pipeline::GivenOptions Arguments::given() const {
  pipeline::GivenOptions given;
  for (const auto& [name, values] : values_)
    given.emplace(name, joined({values.begin(), values.end()}, ", "));
  return given;
}

std::optional<std::string> Arguments::text(const std::string& name) const {
  if (!has(name)) return std::nullopt;
  return joined({values_.at(name).begin(), values_.at(name).end()}, ", ");
}

std::vector<std::string> Arguments::texts(const std::string& name) const {
  return has(name) ? values_.at(name) : std::vector<std::string>();
}

std::optional<double> Arguments::number(const std::string& name, double least, double most) const {
  if (!has(name)) return std::nullopt;
  return value_of(name).number(least, most);
}

std::optional<std::uint64_t> Arguments::count(const std::string& name, std::uint64_t least,
                                              std::uint64_t most) const {
  if (!has(name)) return std::nullopt;
  return value_of(name).count(least, most);
}

std::optional<std::size_t> Arguments::choice(const std::string& name,
                                             const std::vector<std::string_view>& choices) const {
  if (!has(name)) return std::nullopt;
  return value_of(name).choice(choices);
}

std::string joined(const std::vector<std::string_view>& words, std::string_view separator) {
  std::string text;
  for (const std::string_view& word : words)
    (text += &word == words.data() ? "" : separator) += word;
  return text;
}

}  // namespace loosen::cli
