#include "parser/pddl.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

using parser::InputError;
using parser::Source;
using parser::Syntax;

const std::string symbols = "(:predicates (clean ?x) (open)) (:functions (money))";
const std::string typed = "(:types dish room) (:predicates (clean ?x - dish) (seen ?x)) (:functions (u) (w ?x))";

/// Each body starts on line 1 of its file.
Syntax read(const std::string& domain, const std::string& problem) {
  return parser::read_pddl(Source("domain.pddl", "(define (domain d) " + domain + ")"),
                           Source("problem.pddl", "(define (problem p) (:domain d) " + problem + ")"));
}

Syntax read_init(const std::string& entries) {
  return read(symbols, "(:objects cup pot) (:goal (and)) (:init " + entries + ")");
}

std::string only_warning(const Syntax& syntax) {
  REQUIRE(syntax.warnings.size() == 1);
  return syntax.warnings.front();
}

std::string error_of(const std::string& domain, const std::string& problem) {
  return message_of<InputError>([&] { return read(domain, problem); });
}

/// The problem's file holds `before`, a sound problem, and `after`.
Syntax read_around(const std::string& before, const std::string& after) {
  return parser::read_pddl(Source("domain.pddl", "(define (domain d) " + symbols + ")"),
                           Source("problem.pddl", before + "(define (problem p) (:goal (open)))" + after));
}

std::string init_error(const std::string& entries) {
  return message_of<InputError>([&] { return read_init(entries); });
}

}  // namespace

TEST_CASE("an action defined twice is reported with both lines") {
  const std::string hidden = only_warning(read("(:action a)\n(:action b)\n(:action a)", "(:goal (and))"));
  check_has(hidden, {"domain.pddl:3: action 'a' is defined twice, on line 1", "first definition", "never used"});
  const std::string overloaded = only_warning(read("(:action a)\n(:action a :parameters (?x))", "(:goal (and))"));
  CHECK_FALSE(has(overloaded, "never used"));
}

TEST_CASE("a second section of the problem is reported with its reading") {
  check_has(only_warning(read(symbols, "(:goal (open))\n(:goal (and))")),
            {"problem.pddl:2:", ":goal twice, on line 1", "both must hold"});
  check_has(only_warning(read(symbols, "(:init)\n(:init (open)) (:goal (and))")), {"problem.pddl:2:", ":init twice"});
  const Syntax metrics = read(symbols, "(:goal (and)) (:metric minimize (money))\n(:metric maximize (money))");
  check_has(only_warning(metrics), {"problem.pddl:2:", ":metric twice", "the last one counts"});
  CHECK(metrics.maximises);
}

TEST_CASE("a symbol declared twice is reported if the two differ") {
  const std::string goal = "(:goal (and))";
  check_has(only_warning(read("(:types a b) (:predicates (p ?x - a)\n(p ?x - b))", goal)),
            {"domain.pddl:2: 'p' is declared twice", "line 1", "one predicate"});
  check_has(only_warning(read("(:types a) (:functions (f ?x - a)\n(f ?x))", goal)), {"domain.pddl:2:", "one function"});
  check_has(error_of("(:predicates (p ?x)\n(p))", goal), {"domain.pddl:2:", "as declared on line 1"});
  CHECK(read("(:types a) (:predicates (p ?x - a) (p ?y - a))", goal).warnings.empty());
}

TEST_CASE("an object may be declared once for each of its types") {
  const Syntax syntax = read("(:types a b)", "(:objects o - a o - b) (:goal (and))");
  CHECK(syntax.warnings.empty());
  CHECK(syntax.objects.at(0).types.size() == 2);
}

TEST_CASE("a variable that stands twice in one list is reported") {
  const auto warnings_of = [](const std::string& section) {
    return read(symbols + "\n" + section, "(:goal (and))").warnings;
  };
  for (const char* section :
       {"(:action a :parameters (?x ?x))", "(:action a :parameters (?x) :vars (?x))",
        "(:action a :precondition (exists (?x ?x) (clean ?x)))", "(:action a :effect (forall (?x ?x) (clean ?x)))",
        "(:durative-action a :duration (= ?duration 1) :condition (forall (?x ?x) (at start (clean ?x))))"}) {
    const std::vector<std::string> warnings = warnings_of(section);
    REQUIRE(warnings.size() == 1);
    check_has(warnings.front(), {"domain.pddl:2: '?x' stands twice"});
  }
  CHECK(warnings_of("(:derived (same ?x ?x) (and))").empty());
  CHECK(warnings_of("(:action a :parameters (?x) :effect (forall (?x) (clean ?x)))").empty());
}

TEST_CASE("entries of :init that disagree are reported") {
  const Syntax values = read_init("(= (money) 1.00000000000000000001)\n(= money 2)");
  check_has(only_warning(values), {"problem.pddl:2: (money) gets two values initially", "on line 1 and 2 here"});
  CHECK(values.initial_values == std::vector<double>{2});
  CHECK(values.initial_digits.empty());
  check_has(only_warning(read_init("(= (money) 1) (= (money) 1.00000000000000000001)")), {"two values"});
  check_has(only_warning(read_init("(clean cup)\n(not (clean cup))")), {"problem.pddl:2: (clean cup)", "it is true"});
  check_has(only_warning(read_init("(not (clean cup))\n(clean cup)")), {"problem.pddl:1: (clean cup)"});
  check_has(only_warning(read_init("(at 5 (open))\n(at 5.0 (not (open)))")),
            {"problem.pddl:2: (open) becomes both true and false", "line 1"});
  check_has(only_warning(read_init("(at 5 (and (= (money) 1) (= (money) 2)))")), {"two values at one time"});
}

TEST_CASE("entries of :init that agree are not reported") {
  CHECK(read_init("(= (money) 10) (= (money) 10.0) (= (money) 1e1) (open) (open)").warnings.empty());
  CHECK(read_init("(clean cup) (not (clean pot)) (at 0 (not (clean cup)))").warnings.empty());
  CHECK(read_init("(at 5 (open)) (at 5 (open)) (at 5.001 (not (open)))").warnings.empty());
}

TEST_CASE("an undeclared type is reported once, wherever it stands") {
  const Syntax syntax = read(symbols, "(:goal (and))\n(:objects cup pot - dish spoon - object)");
  check_has(only_warning(syntax), {"problem.pddl:2: the domain declares no type 'dish'"});
  for (const char* section :
       {"(:constants k - tool)", "(:predicates (sharp ?x ?y - tool))", "(:functions (price ?x - tool))",
        "(:action a :parameters (?x - tool) :effect (seen ?x))", "(:action a :parameters (?x - (either dish tool)))",
        "(:action a :precondition (exists (?x - tool) (seen ?x)))", "(:derived (used ?x - tool) (seen ?x))"}) {
    INFO(section);
    check_has(only_warning(read(typed + "\n" + section, "(:objects saw - tool) (:goal (seen saw))")),
              {"domain.pddl:2: the domain declares no type 'tool'"});
  }
  CHECK(read("(:types cup - dish)", "(:objects c - dish) (:goal (and))").warnings.empty());
}

TEST_CASE("an undeclared type that may stand for another is an error") {
  check_has(error_of(typed, "(:objects cup - dihs) (:goal (and))"), {"a declared type", "did you mean 'dish'"});
  check_has(error_of(typed, "(:objects cup - crockery)\n(:init (clean cup)) (:goal (and))"),
            {"problem.pddl:1:", "found 'crockery'; on line 2 of problem.pddl", "'clean' takes 'dish'"});
  check_has(error_of(typed, "(:goal (forall (?x - crockery) (clean ?x)))"), {"'?x' is of type 'crockery'"});
  check_has(error_of(typed + "(:predicates (dry ?x - crockery))", "(:objects cup - dish) (:goal (dry cup))"),
            {"domain.pddl:1:", "found 'crockery'"});
}

TEST_CASE("a missing space or dash in a typed list is named") {
  const std::string goal = "(:goal (and))";
  check_has(error_of(typed + "(:predicates (p ?x- dish))", goal), {"space missing", "'?x-'"});
  check_has(error_of(typed + "(:action a :parameters (?x-dish) :effect (seen ?x))", goal),
            {"space missing", "'?x-dish'"});
  check_has(error_of(typed, "(:objects cup-dish) (:init (seen cup))" + goal), {"space missing", "'cup-dish'"});
  check_has(error_of(typed, "(:objects cup- dish) (:goal (seen cup))"), {"space missing", "'cup-'"});
  check_has(error_of("(:types dish cup-dish) (:constants c - cup)", goal), {"space missing", "'cup-dish'"});
  check_has(error_of(typed + "(:predicates (p ?x dish))", goal), {"'-' missing"});
  CHECK(read(typed + "(:action a :parameters (?x- ?to-room) :effect (seen ?x-))", goal).warnings.empty());
}

TEST_CASE("a missing 'and' is named") {
  for (const char* action : {":precondition (open) (open)", ":effect ((open) (open))",
                             ":effect (forall (?x) (open) (open))", ":precondition (exists (?x) (open) (open))"})
    check_has(error_of(symbols + "(:action a " + action + ")", "(:goal (and))"), {"(and ...)"});
  check_has(error_of(symbols + "(:durative-action a :duration () :effect (at end (open) (open)))", "(:goal (and))"),
            {"(and ...)"});
  check_has(error_of(symbols, "(:goal (open) (open))"), {"(and ...)"});
}

TEST_CASE("text around the definition is ignored, unless it may be a part of it") {
  for (const char* after : {"\n)", "\n)) the end", "\n```\nThe :init has no atoms (none).", "\nsee (unclosed"})
    check_has(only_warning(read_around("", after)), {"problem.pddl:2:", "stands outside (define ...)"});
  check_has(only_warning(read_around("Here, then: ```pddl\n", "```")), {"problem.pddl:1: 'here'"});
  for (const char* after :
       {"\n(:goal (open)))", "\n(:metric minimize (money))", "\n(open)))", ")\n(open)", "\n:effect (open))"}) {
    check_has(message_of<InputError>([&] { return read_around("", after); }), {"problem.pddl:2:1:", "one ')' fewer"});
  }
}

TEST_CASE("a comma that ends a word is a blank") {
  const Syntax syntax = read(typed, "(:objects cup, pot , a,b - dish) (:init (clean cup), (clean a,b)) (:goal (and))");
  check_has(only_warning(syntax), {"no commas"});
  CHECK(syntax.objects.size() == 3);
  CHECK(syntax.initial.size() == 4);
}

TEST_CASE("an entry of :init about an undeclared object is ignored in a domain with types") {
  const auto problem = [](const std::string& entries, const std::string& goal = "(and)") {
    return "(:objects cup - dish) (:init " + entries + ") (:goal " + goal + ")";
  };
  const Syntax syntax = read(typed, problem("(clean ghost) (= (w ghost) 1) (at 3 (seen ghost))"));
  check_has(only_warning(syntax), {"no object 'ghost'", "ignored"});
  CHECK(syntax.initial.empty());
  CHECK(syntax.timed_effects.empty());
  check_has(error_of(typed, problem("(clean ghost)", "(clean ghost)")), {"a declared object, found 'ghost'"});
  check_has(error_of(typed, problem("(clean ghost cup)")), {"'ghost'"});
  check_has(error_of(typed, problem("(clean 5)")), {"'5'"});
}

TEST_CASE("a name close to a declared one is ignored only if :init has the corrected entry") {
  const auto problem = [](const std::string& entries) {
    return "(:objects cup pot - dish) (:init " + entries + ") (:goal (and))";
  };
  const Syntax syntax = read(typed, problem("(= (k) 3) (= (u) 2)"));
  check_has(only_warning(syntax), {"no function 'k'"});
  CHECK(syntax.initial_values == std::vector<double>{2});
  check_has(only_warning(read(typed, problem("(clean cup2) (clean cup)"))), {"no object 'cup2'"});
  check_has(error_of(typed, problem("(= (k) 3)")), {"did you mean 'u'"});
  check_has(error_of(typed, problem("(clean pot) (claen pot) (claen cup)")), {"did you mean 'clean'"});
  check_has(error_of(typed, problem("(clean cup) (at 5 (not (claen cup)))")), {"did you mean 'clean'"});
  const std::string error = error_of(typed, problem("(clean pot) (clean cupp)"));
  check_has(error, {"did you mean 'cup'"});
  CHECK_FALSE(has(error, "ignored"));
}

TEST_CASE("an undeclared symbol that only :init mentions is ignored") {
  const Syntax function = read_init("\n(= (leftover cup) 0) (= (leftover pot) 1)");
  check_has(only_warning(function), {"problem.pddl:2:", "no function 'leftover'"});
  CHECK(function.initial.empty());
  const Syntax predicate = read_init("(shiny cup) (not (shiny pot)) (at 3 (shiny pot))");
  check_has(only_warning(predicate), {"no predicate 'shiny'"});
  CHECK(predicate.timed_effects.empty());
  CHECK(read_init("(= (total-cost) 0)").warnings.empty());
}

TEST_CASE("an undeclared symbol that is read, misspelt or malformed is an error") {
  check_has(error_of(symbols, "(:init (shiny)) (:goal (shiny))"), {"a declared predicate, found 'shiny'"});
  check_has(error_of(symbols, "(:init (= (leftover) 0)) (:goal (and)) (:metric minimize (leftover))"),
            {"declared function, found 'leftover'"});
  check_has(error_of("(:action a :precondition (shiny))", "(:init (shiny)) (:goal (and))"), {"domain.pddl:1:"});
  check_has(init_error("(claen cup)"), {"did you mean 'clean'"});
  check_has(init_error("(= (mony) 1)"), {"did you mean 'money'"});
  check_has(init_error("(= (leftover) many)"), {"expected a number"});
  for (const char* entry : {"(money)", "(= (open) 1)", "(or (open) (clean cup))", "(shiny ?x)", "(cup pot)", "shiny"}) {
    INFO(entry);
    CHECK_FALSE(init_error(entry).empty());
  }
}

TEST_CASE("only the first slips of a kind are listed") {
  std::string entries;
  for (int value = 0; value < 1000; ++value) entries += "(= (money) " + std::to_string(value) + ")";
  const Syntax syntax = read_init(entries + "(shiny)");
  REQUIRE(syntax.warnings.size() == 7);
  check_has(syntax.warnings[5], {"further slips of this kind are not listed"});
  check_has(syntax.warnings[6], {"'shiny'"});
}

}  // namespace loosen::testing
