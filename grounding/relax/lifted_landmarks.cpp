#include "grounding/relax/lifted_landmarks.h"

#include <set>

#include "grounding/compile/witness.h"
#include "grounding/space/relevance.h"

namespace loosen::grounding {
namespace {

/// A symbol and then objects, or `any_object`.
using AtomPattern = std::vector<std::uint32_t>;
constexpr std::uint32_t any_object = Instantiator::unbound;

/// Its class: the pattern with 0 for each object.
AtomPattern shape_of(AtomPattern pattern) {
  for (std::uint32_t& argument : std::span(pattern).subspan(1)) {
    if (argument != any_object) argument = 0;
  }
  return pattern;
}

AtomPattern pattern_of(const parser::Application& atom, const Binding& binding) {
  AtomPattern pattern{atom.symbol};
  for (const parser::Term term : atom.terms)
    pattern.push_back(term.is_variable ? binding[term.index] : term.index);
  return pattern;
}

/// Opens the places in which the other differs.
void generalise(AtomPattern& pattern, Tuple other) {
  for (std::size_t place = 1; place < pattern.size(); ++place) {
    if (pattern[place] != other[place]) pattern[place] = any_object;
  }
}

/// False if the atom has no instance in the pattern.
bool unify(const parser::Application& atom, Tuple pattern, Binding& binding) {
  for (std::size_t place = 0; place < atom.terms.size(); ++place) {
    const parser::Term term = atom.terms[place];
    const std::uint32_t object = pattern[place + 1];
    if (object == any_object) continue;
    if (term.is_variable && binding[term.index] == any_object) binding[term.index] = object;
    if ((term.is_variable ? binding[term.index] : term.index) != object) return false;
  }
  return true;
}

/// The initial state, indexed for each class when it is first asked about.
class InitialAtoms {
 public:
  explicit InitialAtoms(const parser::Syntax& syntax) : syntax_(syntax) {}

  /// The narrowest pattern with all initial instances of this one. Nothing if it has none.
  [[nodiscard]] std::optional<AtomPattern> instances_of(const AtomPattern& pattern) {
    if (indexed_.insert(shape_of(pattern)).second) index(pattern);
    const std::optional<std::uint32_t> entry = patterns_.find(pattern);
    return entry ? std::optional(narrowest_[*entry]) : std::nullopt;
  }

 private:
  void index(AtomPattern pattern) {
    for_each_initial(syntax_, [&](const parser::Symbol& /*symbol*/, Tuple atom) {
      if (atom[0] != pattern[0]) return;
      for (std::size_t place = 1; place < atom.size(); ++place) {
        if (pattern[place] != any_object) pattern[place] = atom[place];
      }
      const auto [entry, is_new] = patterns_.insert(pattern);
      if (is_new) narrowest_.emplace_back(atom.begin(), atom.end());
      generalise(narrowest_[entry], atom);
    });
  }

  const parser::Syntax& syntax_;
  std::set<AtomPattern> indexed_;
  TupleTable patterns_;
  std::vector<AtomPattern> narrowest_;
};

class LiftedLandmarks {
 public:
  /// An add effect.
  struct Adder {
    std::uint32_t schema = 0;
    const parser::Application* atom = nullptr;
    /// Then one step may add many atoms by it.
    bool is_quantified = false;
  };
  struct Class {
    std::int64_t size = 0;
    /// Those that may add one of its landmarks.
    std::set<const Adder*> adders;
  };

  explicit LiftedLandmarks(GroundTask& task)
      : task_(task),
        syntax_(task.syntax()),
        initial_(syntax_),
        adders_(syntax_.symbols.size()),
        is_timed_(syntax_.symbols.size()) {
    for (std::uint32_t schema = 0; schema < syntax_.actions.size(); ++schema) {
      const parser::Action& action = syntax_.actions[schema];
      needs_.push_back(positive_conjuncts(syntax_, action.conditions[parser::at_start]));
      for (const parser::Effect& effect : action.effects) {
        for (const parser::Application& atom : effect.adds)
          adders_[atom.symbol].push_back({schema, &atom, !effect.variables.empty()});
      }
    }
    for (const parser::TimedEffect& timed : syntax_.timed_effects) {
      for (const parser::Application& atom : timed.effect.adds) is_timed_[atom.symbol] = true;
    }
  }

  /// The largest first. They point into this object.
  std::vector<Class> classes() {
    const Model& model = task_.model();
    std::vector<Literal> goals;
    append_conjuncts(model, model.goal.condition, goals);
    for (const Literal goal : goals) {
      const Tuple atom = model.atoms[atom_of(goal)];
      if (is_positive(goal)) offer({atom.begin(), atom.end()});
    }
    // A chain of static facts could lead on for ever.
    constexpr std::size_t most_a_goal = 16;
    const std::size_t most = most_a_goal * goals.size();
    for (std::size_t next = 0; next < std::min(landmarks_.size(), most); ++next)
      chain_back({landmarks_[next].begin(), landmarks_[next].end()});
    std::vector<Class> found;
    for (auto& [shape, one] : classes_) found.push_back(std::move(one));
    stable_sort_by(found, [](const Class& one) { return -one.size; });
    return found;
  }

 private:
  void offer(const AtomPattern& pattern) {
    if (!is_timed_[pattern[0]] && !initial_.instances_of(pattern)) landmarks_.insert(pattern);
  }

  void chain_back(const AtomPattern& landmark) {
    Class& own = classes_[shape_of(landmark)];
    ++own.size;
    std::optional<std::vector<AtomPattern>> shared;
    for (const Adder& adder : adders_[landmark[0]]) {
      const std::optional<std::vector<AtomPattern>> needs = needs_of(adder, landmark);
      if (!needs) continue;
      own.adders.insert(&adder);
      if (!shared) shared = needs;
      std::erase_if(*shared, [&](const AtomPattern& one) { return !like(one, *needs); });
      for (AtomPattern& one : *shared) generalise(one, *like(one, *needs));
    }
    if (!shared) return;
    for (const AtomPattern& need : *shared) offer(need);
  }

  /// The same pattern, or else one of the same predicate; null if there is none.
  static const AtomPattern* like(const AtomPattern& one, const std::vector<AtomPattern>& others) {
    auto found = std::ranges::find(others, one);
    if (found == others.end())
      found = std::ranges::find(others, one[0], [](const AtomPattern& other) { return other[0]; });
    return found == others.end() ? nullptr : &*found;
  }

  /// Nothing if the effect cannot add the landmark.
  std::optional<std::vector<AtomPattern>> needs_of(const Adder& adder, Tuple landmark) {
    const parser::Action& schema = syntax_.actions[adder.schema];
    Binding binding(schema.slots, any_object);
    if (!unify(*adder.atom, landmark, binding)) return std::nullopt;
    for (const parser::Variable& parameter : schema.parameters) {
      const std::uint32_t object = binding[parameter.slot];
      if (object != any_object && !task_.types().is_a(object, parameter.type)) return std::nullopt;
    }
    // What nothing adds has to be there at first, which may decide more parameters.
    for (const parser::Application* need : needs_[adder.schema]) {
      if (!adders_[need->symbol].empty() || is_timed_[need->symbol]) continue;
      const std::optional<AtomPattern> found = initial_.instances_of(pattern_of(*need, binding));
      if (!found || !unify(*need, *found, binding)) return std::nullopt;
    }
    std::vector<AtomPattern> needs;
    for (const parser::Application* need : needs_[adder.schema])
      needs.push_back(pattern_of(*need, binding));
    return needs;
  }

  GroundTask& task_;
  const parser::Syntax& syntax_;
  InitialAtoms initial_;
  /// By predicate.
  std::vector<std::vector<Adder>> adders_;
  std::vector<bool> is_timed_;
  /// By schema.
  std::vector<Conjuncts> needs_;
  TupleTable landmarks_;
  std::map<AtomPattern, Class> classes_;
};

/// Of any step of the schema. Undefined if there is no least.
Number least_price_of(const parser::Action& schema, const LinearObjective& objective,
                      const FunctionRanges& ranges) {
  Number price = objective.per_step;
  for (const parser::Effect& effect : schema.effects) {
    const bool is_sure = effect.variables.empty() &&
                         std::ranges::all_of(effect.conditions, &parser::Formula::is_trivial);
    for (const parser::Update& update : effect.updates) {
      for (const auto& [fluent, weight] : objective.weights) {
        if (fluent[0] != update.fluent.symbol) continue;
        const bool may_miss = !is_sure || !update.fluent.terms.empty();
        const Number part =
            least_price(weight, update.assignment, ranges.of(update.value), may_miss);
        // A quantifier may repeat a gain any number of times.
        if (std::is_lt(part.compare(Number()))) return Number::undefined();
        price = price + part;
      }
    }
  }
  return price;
}

Number least_duration_of(const parser::Action& schema, const FunctionRanges& ranges, Time instant) {
  Number least = Number::of_time(schema.durative ? 0 : instant);
  for (const parser::DurationBound& bound : schema.duration) {
    if (bound.comparator >= parser::Comparator::equal)
      least = at_least(least, ranges.of(bound.value).low);
  }
  return least;
}

/// The most that each landmark of the class can be charged, which the schemas then pay.
Number take_price(const LiftedLandmarks::Class& landmarks, std::vector<Number>& left) {
  std::map<std::uint32_t, std::int64_t> effects;
  for (const LiftedLandmarks::Adder* adder : landmarks.adders) {
    if (adder->is_quantified) return {};
    ++effects[adder->schema];
  }
  std::optional<Number> price;
  for (const auto& [schema, count] : effects) {
    const Number share = left[schema] / Number(count, 1);
    if (!price || std::is_lt(share.compare(*price))) price = share;
  }
  for (const auto& [schema, count] : effects)
    left[schema] = left[schema] - *price * Number(count, 1);
  return price.value_or(Number());
}

}  // namespace

std::optional<std::int64_t> lifted_bound(GroundTask& task, const LinearObjective& objective,
                                         Time instant) {
  const FunctionRanges ranges(task);
  std::vector<Number> prices;
  std::vector<Number> durations;
  for (const parser::Action& schema : task.syntax().actions) {
    prices.push_back(least_price_of(schema, objective, ranges));
    if (!prices.back().is_defined()) return std::nullopt;
    durations.push_back(least_duration_of(schema, ranges, instant));
  }
  LiftedLandmarks landmarks(task);
  Number sum = objective.initial;
  Number makespan;
  for (const LiftedLandmarks::Class& one : landmarks.classes()) {
    sum = sum + take_price(one, prices) * Number(one.size, 1);
    std::optional<Number> quickest;
    for (const LiftedLandmarks::Adder* adder : one.adders) {
      const Number& duration = durations[adder->schema];
      if (!quickest || std::is_lt(duration.compare(*quickest))) quickest = duration;
    }
    if (quickest) makespan = at_least(makespan, *quickest);
  }
  return millionths_in(sum + objective.per_time * makespan);
}

}  // namespace loosen::grounding
