// The compact forms in which a ground task keeps its parts.
#include <algorithm>

#include "core/lists.h"
#include "grounding/instantiate/packed_formula.h"
#include "grounding/instantiate/snap_builder.h"
#include "parser/pddl.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

bool is_same_formula(const parser::Formula& one, const parser::Formula& other) {
  const auto is_same_term = [](parser::Term a, parser::Term b) {
    return a.is_variable == b.is_variable && a.index == b.index;
  };
  return one.connective == other.connective && one.comparator == other.comparator &&
         one.atom.symbol == other.atom.symbol && std::ranges::equal(one.atom.terms, other.atom.terms, is_same_term) &&
         one.variables.size() == other.variables.size() && one.sides.size() == other.sides.size() &&
         std::ranges::equal(one.parts, other.parts, is_same_formula);
}

}  // namespace

TEST_CASE("an arena's lists outlast its growth and a move") {
  grounding::Arena arena;
  std::vector<grounding::KeptList<std::uint32_t>> narrow;
  std::vector<grounding::KeptList<std::uint64_t>> wide;
  for (std::size_t length = 0; length < 300; ++length) {
    narrow.push_back(arena.keep<std::uint32_t>(first_ids<std::uint32_t>(length)));
    wide.push_back(arena.keep<std::uint64_t>(first_ids<std::uint64_t>(length)));
  }
  const grounding::Arena moved = std::move(arena);
  for (std::size_t length = 0; length < narrow.size(); ++length) {
    CHECK(narrow[length].to_vector() == first_ids<std::uint32_t>(length));
    CHECK(wide[length].to_vector() == first_ids<std::uint64_t>(length));
    CHECK(narrow[length].empty() == (length == 0));
  }
}

TEST_CASE("neighbouring effects of one condition share an entry") {
  constexpr grounding::Node condition = 7;
  grounding::Arena arena;
  grounding::SnapBuilder builder;
  for (const grounding::Node node : {condition, condition, grounding::true_node}) {
    builder.begin_effect(node);
    builder.add(Literal(node));
  }
  builder.add(grounding::GroundUpdate{.value = 3});
  const grounding::Snap snap = builder.build(arena);
  builder.clear();
  CHECK(builder.build(arena).effects.empty());
  REQUIRE(snap.effects.size() == 2);
  CHECK(snap.effects[0].condition == condition);
  CHECK(snap.effects[0].literals.size() == 2);
  CHECK(snap.effects[0].updates.empty());
  CHECK(snap.effects[1].literals.size() == 1);
  CHECK(snap.effects[1].updates.front().value == 3);
}

TEST_CASE("a table of tuples keeps their numbers as it grows") {
  constexpr std::uint32_t count = 20'000;
  const auto tuple_for = [](std::uint32_t i) { return std::vector<std::uint32_t>{i % 3, i % 50, i / 7}; };
  grounding::TupleTable table;
  bool agrees = true;
  for (std::uint32_t i = 0; i < count; ++i)
    agrees = agrees && !table.find(tuple_for(i)) && table.insert(tuple_for(i)) == std::pair(i, true);
  for (std::uint32_t i = 0; i < count; ++i)
    agrees = agrees && table.find(tuple_for(i)) == i && table.insert(tuple_for(i)) == std::pair(i, false);
  CHECK(agrees);
}

TEST_CASE("a packed goal unpacks as it was") {
  const Inputs inputs = inputs_of("(:predicates (p ?x) (q ?x ?y) (r)) (:functions (f))", R"((:objects a b)
      (:goal (and (q b a) (or) (not (r)) (imply (p a) (or (p b) (= a b))) (forall (?x) (q ?x b)) (< (f) 2) (p b))))",
                                  "");
  const parser::Formula goal = parser::read_pddl(inputs.domain, inputs.problem).goal;
  CHECK(is_same_formula(grounding::PackedFormula(goal).unpacked(), goal));
}

}  // namespace loosen::testing
