#include "output/formats.h"
#include "parser/manifest.h"
#include "parser/side_files.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

using parser::Source;

std::string utf16(const std::string& ascii, bool big_endian) {
  std::string bytes;
  for (const char c : ascii) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

std::vector<double> durations(const std::string& table) {
  std::vector<double> values;
  for (const parser::SideRule& entry : parser::read_durations(Source("times.csv", table)))
    values.push_back(entry.value);
  return values;
}

std::string refusal(const std::string& table) {
  return message_of<parser::InputError>([&] { return durations(table); });
}

}  // namespace

TEST_CASE("every way of saving gives the clean files' result") {
  using Save = std::string (*)(const std::string&);
  const std::vector<Save> ways{
      [](const std::string& text) { return "\xEF\xBB\xBF" + text; },
      [](const std::string& text) { return "\xFF\xFE" + utf16(text, false); },
      [](const std::string& text) { return "\xFE\xFF" + utf16(text, true); },
      [](const std::string& text) { return "; \x93quoted\x94 caf\xE9\n" + text; },
      [](const std::string& text) { return replaced("; a comment\n" + text, "\n", "\r"); },
      [](const std::string& text) { return replaced(text, "\n", "\r\n") + "\x1A"; },
      [](const std::string& text) { return replaced(text, " ", "\xC2\xA0"); },
      [](const std::string& text) { return "\x1B[1;32m" + text.substr(0, text.size() - 1) + "\x1B[0m"; },
  };
  const std::string clean = output::to_json(solve(load(trucks_domain, trucks_problem, trucks_plan), "prf"));
  for (const Save save : ways)
    CHECK(output::to_json(solve(load(save(trucks_domain), save(trucks_problem), save(trucks_plan)), "prf")) == clean);
}

TEST_CASE("a name that is not UTF-8 is refused, and never changed") {
  const auto refusal_of = [](const std::string& problem, const std::string& plan) {
    return message_of<parser::InputError>([&] { return load(trucks_domain, problem, plan); });
  };
  check_has(refusal_of(replaced(trucks_problem, "t1", "t\xFC"), trucks_plan), {"problem.pddl:", "as UTF-8"});
  check_has(refusal_of(trucks_problem, replaced(trucks_plan, "t1", "t\xFC")), {"plan.txt:1:", "as UTF-8"});
  check_has(refusal("a,1\nt\xFC,2"), {"times.csv:2:", "as UTF-8"});
  CHECK(durations("action,note,duration\na,gro\xDF,5") == std::vector<double>{5});
}

TEST_CASE("a line separator ends a line, except in JSON") {
  CHECK(Source("plan.txt", "; a\u2028(b)").text() == "; a\n(b)");
  CHECK(Source("plan.json", "{\"a\u2028\": 1}").text() == "{\"a\u2028\": 1}");
}

TEST_CASE("names past ASCII ignore case too") {
  const auto input =
      load(trucks_domain, replaced(trucks_problem, "t1", "Łódź-Ж-Ü"), replaced(trucks_plan, "t1", "łÓDŹ-ж-ü"));
  CHECK(solve(input, "prf").steps[1].action == "(drive łódź-ж-ü a b)");
}

TEST_CASE("duration tables as spreadsheets export them") {
  for (const char* table :
       {"a,1.5\nb,2000", "Times;\n;\nAction;Duration (s)\n;s\na;1,5\n\nb;2.000\n", "action\tduration\na\t1,5\nb\t2 000",
        "sep=|\na|1.5\nb|2e3", "\"a\",\"1.5\"\n\"(b x)\",\"2,000\"", "id,duration,name\n1,1.5,a\n2,2000,b(x,y)",
        "# seconds\na 3/2\n(b x y): 2000", ",a,1.5,\n,b,2000,", "a 1.5\nb\t2000", "a 1,5\nb 2000",
        "a 1.5 ; slow\nb 2000", "a 1.5\nb,2000", "Week 12\naction, duration\na, 1.5\nb, 2000",
        "seconds,action\n1.5,a\n2000,b", "action,timeout,seconds\na,60,1.5\nb,60,2000",
        "action,note,dauer\na,x,1.5\nb,y,2000", "action,time_limit,Time (s)\na,9,1.5\nb,9,2000"}) {
    CAPTURE(std::string(table));
    CHECK(durations(table) == std::vector{1.5, 2000.0});
  }
}

TEST_CASE("a table that could be misread is refused with the cause") {
  check_has(refusal("a;1,250\nb;3"), {"times.csv:1:3:", "ambiguous"});
  check_has(refusal("a;1.250\nb;3"), {"ambiguous"});
  check_has(refusal("action,duration\na,1,5"), {"decimal comma"});
  check_has(refusal("action,timeout,estimate\na,60,10"), {"times.csv:1:", "which column"});
  check_has(refusal("action,minutes,seconds\na,1,10"), {"which column"});
  check_has(refusal("a,1\nb,-2"), {"times.csv:2:", "zero or more"});
  check_has(refusal("b,2\na,soon"), {"times.csv:2:", "'soon'"});
  check_has(message_of<parser::InputError>([] { return toy_car("pac,slow\nit,2"); }), {"durations.csv:1:"});
  check_has(refusal("a,1\nA,2"), {"times.csv:1 gives another"});
  check_has(refusal("a,1\n\"b,2"), {"closing quote"});
  check_has(refusal(std::string("PK\3\4\0\0", 6)), {"binary"});
}

TEST_CASE("a header need not call its first column 'action'") {
  CHECK(durations("task;cost;duration\nweld;100;5\n") == std::vector<double>{5});
  CHECK(durations("duration,task\n5,weld\n") == std::vector<double>{5});
  CHECK(durations("Aktion;Dauer;Notiz\nweld;5;langsam\n") == std::vector<double>{5});
  check_has(refusal("Aktion;Kosten;Dauer\nweld;100;5\n"), {"not clear which column"});
}

TEST_CASE("rules as a spreadsheet with semicolons exports them") {
  const auto rules =
      parser::read_constraints(Source("c", "; by hand; or not\nrelease;weld;2,5\n;release;paint;1.200\n"));
  REQUIRE(rules.size() == 2);
  CHECK(rules[1].value == 1200);
  check_has(message_of<parser::InputError>([] { return parser::read_constraints(Source("c", "release;paint;1.200")); }),
            {"ambiguous"});
  CHECK(parser::read_non_concurrent(Source("n", ";;; Cranes ;;;\n;weld paint\n;weld;paint")).size() == 1);
}

TEST_CASE("manifests as spreadsheets export them") {
  const auto entries = parser::read_manifest(
      Source("m.csv",
             "My plans;;\r\n\r\nPlan;Name;Domain;Problem\r\n;;;\r\nout\\a.txt;\"x; y\";rovers/domain.pddl;p.pddl\r\n"),
      "/base");
  REQUIRE(entries.size() == 1);
  CHECK(entries[0].name == "x; y");
  CHECK(entries[0].group == "rovers");
  CHECK(entries[0].plan == "/base/out/a.txt");
  check_has(message_of<parser::InputError>(
                [] { return parser::read_manifest(Source("m.csv", "name,domain,problem\na,b,c"), ""); }),
            {"m.csv:1:", "'plan'"});
}

}  // namespace loosen::testing
