#include "output/view/agents.h"

#include "output/view/action_kinds.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

/// The steps one after another.
Report report_of(const std::vector<std::string>& actions, std::vector<TypedObjects> types = {}) {
  Report report{.types = std::move(types)};
  for (const std::string& action : actions) {
    report.steps.push_back({report.steps.size() + 1, action, report.metrics.makespan, time_unit});
    report.metrics.makespan += time_unit;
  }
  return report;
}

std::string agent_names(const Report& report) {
  std::string names;
  for (const output::ObjectGroup& group : output::find_agents(report)) {
    for (const output::Participant& agent : group.members) names += agent.name + " ";
  }
  return names;
}

/// The parcel has more steps than any vehicle, and a place is in every step.
std::vector<std::string> delivery() {
  return {"(go v10 a b)",  "(put p v10 b)", "(go v10 b c)", "(take p v10 c)", "(put p v2 c)", "(go v2 c d)",
          "(take p v2 d)", "(stow p j d)",  "(fly j d e)",  "(fly j e f)",    "(drop p j f)"};
}

}  // namespace

TEST_CASE("vehicles are agents, and their cargo and places are not") {
  const std::vector<TypedObjects> types{{"jet", {"j"}},
                                        {"parcel", {"p"}},
                                        {"place", {"a", "b", "c", "d", "e", "f"}},
                                        {"thing", {"j", "p", "v10", "v2"}},
                                        {"van", {"v10", "v2"}}};
  CHECK(agent_names(report_of(delivery(), types)) == "v2 v10 j ");
}

TEST_CASE("objects without a type are grouped by their place in an action") {
  CHECK(agent_names(report_of(delivery())) == "v2 v10 j ");
}

TEST_CASE("a value is no agent, however often it is named") {
  Report report = report_of({"(paint a red left)", "(paint b red left)", "(paint c red left)", "(paint d red right)",
                             "(paint e red right)", "(paint f red right)"});
  report.origin = Origin{.atoms = {"(colour a red)", "(free left)", "(free right)"}};
  CHECK(agent_names(report) == "left right ");
}

TEST_CASE("a plan may have no agents") {
  CHECK(agent_names(report_of({})).empty());
  CHECK(agent_names(report_of({"(mix)", "(bake)", "(serve)"})).empty());
  CHECK(agent_names(report_of({"(move a b)", "(move b c)", "(move c a)", "(move a b)", "(move b a)"})).empty());
}

TEST_CASE("steps that overlap count once towards the busy time") {
  Report report = report_of({"(a)", "(b)", "(c)", "(d)"});
  report.steps[0].duration = to_time(2.5);
  CHECK(output::busy_time(report, {StepId(0), StepId(1), StepId(3)}) == to_time(3.5));
}

TEST_CASE("each action has a colour and a letter of its own") {
  const output::ActionKinds kinds(report_of({"(load a)", "(lift b)", "(lift a)", "(load-fast a)"}));
  std::string legend;
  std::set<std::string> colours;
  for (const output::ActionKind& kind : kinds.all()) {
    legend += kind.letter + " " + kind.name + "; ";
    colours.insert(kind.colour);
  }
  CHECK(legend == "L lift; O load; F load-fast; ");
  CHECK(colours.size() == 3);
}

TEST_CASE("the actions of a ground domain share kinds") {
  std::vector<std::string> actions{"(open-stack)"};
  for (int product = 0; product < 40; ++product) actions.push_back("(make-product-p" + std::to_string(product) + ")");
  const output::ActionKinds by_stem(report_of(actions));
  CHECK(by_stem.of("(make-product-p7)").name == "make-product*");
  CHECK(by_stem.of("(open-stack)").name == "open-stack");

  for (char letter = 'a'; letter <= 'z'; ++letter) actions.push_back(std::string("(") + letter + ")");
  CHECK(output::ActionKinds(report_of(actions)).of("(z)").name == "other actions");
}

}  // namespace loosen::testing
