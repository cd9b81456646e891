#pragma once

#include <nlohmann/json.hpp>

#include "parser/table.h"
#include "support/pddl.h"
#include "support/program.h"

namespace loosen::testing {

/// The toy car, and in m.csv two good plans, an invalid one and one without its problem.
struct Bench : Workspace {
  using Texts = std::vector<std::string>;

  Bench() {
    write("short.txt", "(mvw2)\n");
    write("top-first.txt", "(mvt1)(mvc1)(mtt)(mvw2)(pac)(it)(mvc2)(mtw)(mvs)\n");
    write("m.csv",
          "name,domain,problem,plan,planner,note\ncar/a,domain.pddl,problem.pddl,plan.txt,slow,x\n"
          "car/a,domain.pddl,problem.pddl,top-first.txt,quick,x\ncar/bad,domain.pddl,problem.pddl,short.txt,slow,\n"
          "car/gone,domain.pddl,nowhere.pddl,nowhere.txt,slow,\n");
  }

  void write_manifest(const std::string& rows) const { write("m.csv", "name,domain,problem,plan,planner\n" + rows); }

  /// Runs a script that has to succeed, and returns its standard error.
  [[nodiscard]] std::string said(const std::string& script) const {
    const Outcome outcome = run(script);
    REQUIRE_MESSAGE(outcome.code == 0, outcome.err);
    return outcome.err;
  }

  /// The lines of results.csv, without the columns of time and memory.
  [[nodiscard]] std::string rows(const std::string& folder) const {
    const parser::Source source("results.csv", read(folder + "/results.csv"));
    const std::vector<parser::Row> table = parser::read_table(source, false).rows;
    std::string lines;
    for (const parser::Row& row : table) {
      for (std::size_t i = 0; i < row.size(); ++i) {
        const std::string& name = table.front().at(i).text;
        if (name != "seconds" && name != "memory_mb") lines += row[i].text + ",";
      }
      lines += "\n";
    }
    return lines;
  }

  /// One column of out/results.csv.
  [[nodiscard]] Texts column(const std::string& name) const {
    const parser::Source source("results.csv", read("out/results.csv"));
    const std::vector<parser::Row> table = parser::read_table(source, false).rows;
    std::size_t index = 0;
    while (table.at(0).at(index).text != name) ++index;
    Texts cells;
    for (auto row = table.begin() + 1; row != table.end(); ++row)
      cells.push_back(index < row->size() ? (*row)[index].text : "");
    return cells;
  }

  [[nodiscard]] nlohmann::json properties() const { return nlohmann::json::parse(read("out/properties")); }

  /// Puts an `sbatch` on the PATH of the script that starts with the result. It runs the array's tasks in turn.
  [[nodiscard]] std::string mock_slurm() const {
    write("bin/sbatch",
          "#!/bin/sh\necho Submitted batch job 1\nfor i in $(seq $(sed -n 's/#SBATCH --array=1-//p' \"$2\")); do\n"
          "SLURM_ARRAY_TASK_ID=$i sh \"$2\"; done\n");
    return "chmod +x bin/sbatch; PATH=$PWD/bin:$PATH; ";
  }

  const std::string command = "loosen bench m.csv --methods prf,kk --durations durations.csv ";
};

}  // namespace loosen::testing
