#include "grounding/load/step_pattern.h"

#include "core/lists.h"
#include "parser/step_line.h"

namespace loosen::grounding {
namespace {

using parser::in_quotes;

constexpr std::string_view object_prefix = "object=";
constexpr std::string_view type_prefix = "type=";

bool has_kind_prefix(std::string_view word) {
  return word.starts_with(object_prefix) || word.starts_with(type_prefix);
}

std::string_view without_kind_prefix(std::string_view word) {
  return has_kind_prefix(word) ? word.substr(word.find('=') + 1) : word;
}

/// One file of rules may serve many problems, of which some have no object of a type.
bool is_empty_type(const ArgumentPattern& argument) {
  return argument.set != nullptr && argument.set->glob.empty() && argument.set->objects.empty();
}

std::string ambiguity_of(const ArgumentPattern& argument) {
  const std::string word(argument.word);
  return " is ambiguous, since " + in_quotes(word) + " is both an object and a type; write " +
         in_quotes("object=" + word) + " or " + in_quotes("type=" + word);
}

}  // namespace

bool ArgumentPattern::accepts(parser::ObjectId candidate) const {
  if (object) return candidate == *object;
  if (set != nullptr) return contains_sorted(set->objects, candidate);
  return !is_unknown;
}

bool StepPattern::is_ground() const {
  const auto is_object = [](const ArgumentPattern& one) { return one.object.has_value(); };
  return is_action_exact && std::ranges::all_of(arguments, is_object);
}

std::span<const ArgumentPattern> StepPattern::demands() const {
  if (any_argument) return {&*any_argument, 1};
  return arguments;
}

std::vector<std::string_view> StepPattern::variables() const {
  std::vector<std::string_view> names;
  for (const ArgumentPattern& argument : demands()) {
    if (!argument.variable.empty()) names.push_back(argument.variable);
  }
  sort_unique(names);
  return names;
}

std::size_t StepPattern::position_of(std::string_view variable) const {
  return std::ranges::find(arguments, variable, &ArgumentPattern::variable) - arguments.begin();
}

PatternReader::PatternReader(const parser::Syntax& syntax) : syntax_(syntax), sets_(syntax) {
  for (std::uint32_t schema = 0; schema < syntax.actions.size(); ++schema)
    schemas_by_name_[syntax.actions[schema].name].push_back(schema);
}

std::span<const std::uint32_t> PatternReader::schemas_of_glob(std::string_view glob) {
  const auto [known, is_new] = schemas_by_glob_.try_emplace(std::string(glob));
  for (std::uint32_t schema = 0; is_new && schema < syntax_.actions.size(); ++schema) {
    if (fits_glob(syntax_.actions[schema].name, glob)) known->second.push_back(schema);
  }
  return known->second;
}

ArgumentPattern PatternReader::read_argument(std::string_view word) {
  ArgumentPattern argument{.word = word, .object = syntax_.object_names.find(word)};
  if (argument.object) {
    const ObjectSet* type = sets_.of_type(word);
    // As in "lander - lander", both readings may come to the same.
    argument.is_ambiguous = type != nullptr && type->objects != std::vector{*argument.object};
    return argument;
  }
  if (word == "*") return argument;
  if (word.starts_with('?')) return {.word = word, .variable = word};

  const std::string_view name = without_kind_prefix(word);
  if (word.starts_with(object_prefix)) {
    argument.object = syntax_.object_names.find(name);
  } else {
    argument.set = sets_.of_type(name);
  }
  if (argument.object || argument.set != nullptr) return argument;
  if (has_wildcard(name) && !word.starts_with(type_prefix)) argument.set = &sets_.of_glob(name);
  argument.is_unknown = argument.set == nullptr;
  return argument;
}

StepPattern PatternReader::read(std::string_view call) {
  const std::vector<std::string_view> words = parser::words_of(call);
  StepPattern pattern{.action = words.empty() ? call : words.front()};
  for (std::size_t i = 1; i < words.size(); ++i)
    pattern.arguments.push_back(read_argument(words[i]));

  if (const auto named = schemas_by_name_.find(pattern.action); named != schemas_by_name_.end()) {
    pattern.is_action_exact = true;
    pattern.schemas = named->second;
    return pattern;
  }
  const bool is_action_glob =
      has_wildcard(call) && !has_kind_prefix(call) && !syntax_.object_names.find(call);
  if (words.size() == 1 && !is_action_glob) {
    pattern.any_argument = read_argument(call);
    pattern.action = "*";
  }
  if (has_wildcard(pattern.action)) pattern.schemas = schemas_of_glob(pattern.action);
  return pattern;
}

bool PatternReader::fits_parameter(const ArgumentPattern& argument,
                                   const parser::Variable& parameter) {
  const auto has_type = [&](parser::ObjectId object) { return sets_.is_a(object, parameter.type); };
  if (argument.object) return has_type(*argument.object);
  if (argument.set == nullptr) return !argument.is_unknown;
  return is_empty_type(argument) || std::ranges::any_of(argument.set->objects, has_type);
}

bool PatternReader::fits_schema(const StepPattern& pattern, const parser::Action& schema) {
  if (pattern.any_argument) {
    return std::ranges::any_of(schema.parameters, [&](const parser::Variable& parameter) {
      return fits_parameter(*pattern.any_argument, parameter);
    });
  }
  if (pattern.arguments.empty()) return true;
  return pattern.arguments.size() == schema.parameters.size() &&
         std::ranges::all_of(schema.parameters, [&](const parser::Variable& parameter) {
           return fits_parameter(pattern.arguments[parameter.slot], parameter);
         });
}

bool PatternReader::fits_task(const StepPattern& pattern) {
  return std::ranges::any_of(pattern.schemas, [&](std::uint32_t schema) {
    return fits_schema(pattern, syntax_.actions[schema]);
  });
}

std::string PatternReader::suggest_argument(std::string_view word) {
  std::vector<std::string_view> names;
  if (!word.starts_with(object_prefix)) names = sets_.type_names();
  if (!word.starts_with(type_prefix)) {
    for (const parser::Object& object : syntax_.objects) names.push_back(object.name);
  }
  return parser::suggestion(without_kind_prefix(word), names);
}

std::string PatternReader::why_no_action(const StepPattern& pattern) {
  const std::string cause = " matches no action of the domain";
  const std::string name(pattern.action);
  if (!has_wildcard(name)) return cause + syntax_.action_names.suggest(name);
  if (pattern.arguments.empty() && !sets_.of_glob(name).objects.empty())
    return cause + "; for the objects, write " + in_quotes(std::string(object_prefix) + name);
  if (name.find('*') + 1 < name.size()) return cause;
  // A glob such as "comunicate_*" is compared with the beginnings of the names.
  std::vector<std::string> globs;
  for (const parser::Action& schema : syntax_.actions) {
    for (const std::size_t length : {name.size() - 2, name.size() - 1, name.size()})
      globs.push_back(schema.name.substr(0, length) + "*");
  }
  return cause + parser::suggestion(name, {globs.begin(), globs.end()});
}

std::string PatternReader::why_unfit(const StepPattern& pattern) {
  for (const ArgumentPattern& argument : pattern.demands()) {
    const std::string name = in_quotes(without_kind_prefix(argument.word));
    if (argument.is_unknown)
      return "the task has no object or type " + name + suggest_argument(argument.word);
    if (argument.set != nullptr && argument.set->objects.empty() && !is_empty_type(argument))
      return "no object of the task fits " + name;
  }
  if (pattern.any_argument) return "no action takes such an argument";

  const auto takes_as_many = [&](std::uint32_t schema) {
    return syntax_.actions[schema].parameters.size() == pattern.arguments.size();
  };
  const auto nearest = std::ranges::find_if(pattern.schemas, takes_as_many);
  if (nearest == pattern.schemas.end()) {
    const parser::Action& first = syntax_.actions[pattern.schemas.front()];
    return in_quotes(first.name) + " takes " + std::to_string(first.parameters.size()) +
           " argument(s), not " + std::to_string(pattern.arguments.size());
  }
  for (const parser::Variable& parameter : syntax_.actions[*nearest].parameters) {
    const ArgumentPattern& argument = pattern.arguments[parameter.slot];
    if (fits_parameter(argument, parameter)) continue;
    return in_quotes(argument.word) + " is not of type " +
           in_quotes(syntax_.types[parameter.type].name) + ", which " + parameter.name + " needs";
  }
  return "";
}

std::string PatternReader::fault_of(const StepPattern& pattern) {
  for (const ArgumentPattern& argument : pattern.demands()) {
    // In a ground action, as in a plan, a name is an object.
    if (argument.is_ambiguous && !pattern.is_ground()) return ambiguity_of(argument);
  }
  if (fits_task(pattern)) return "";
  if (pattern.any_argument && pattern.any_argument->is_unknown &&
      !has_kind_prefix(pattern.any_argument->word)) {
    const std::string_view word = pattern.any_argument->word;
    const std::string action = syntax_.action_names.suggest(word);
    return " matches no action of the domain, and no object or type" +
           (action.empty() ? suggest_argument(word) : action);
  }
  if (pattern.schemas.empty()) return why_no_action(pattern);
  return " can match no step: " + why_unfit(pattern);
}

}  // namespace loosen::grounding
