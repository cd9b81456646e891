#include "core/tolerances.h"
#include "job.h"
#include "report_objects.h"

namespace loosen::python {
namespace {

void bind_options(py::module_& module) {
  // In the order of `ValueKind`.
  constexpr std::array kind_names{"none", "number", "count", "word", "files", "list"};
  py::dict kinds;
  for (const pipeline::OptionRow& row : pipeline::option_table())
    kinds[to_str(row.name)] = kind_names.at(static_cast<std::size_t>(row.kind));
  module.attr("option_kinds") = kinds;
  module.attr("duration_words") =
      to_tuple(pipeline::duration_words(), [](const auto& word) { return word.first; });
  module.attr("least_epsilon") = to_units(tolerance::least_epsilon);
  module.attr("most_seconds") = pipeline::most_seconds;
}

void bind_call(py::module_& module) {
  py::class_<LazySource>(module, "Input", py::module_local())
      .def(py::init<std::string, std::optional<std::string>>());
  py::class_<Call>(module, "Call", py::module_local())
      .def(py::init<std::string, LazySource, LazySource, std::vector<LazySource>>())
      .def_readwrite("given", &Call::given)
      .def_readwrite("durations", &Call::durations)
      .def_readwrite("non_concurrent", &Call::non_concurrent)
      .def_readwrite("constraints", &Call::constraints)
      .def_readwrite("asks_durations", &Call::asks_durations)
      .def_readwrite("reports_progress", &Call::reports_progress)
      .def_readwrite("keeps_journal", &Call::keeps_journal);
}

py::tuple warnings_of(const Mail& news) {
  return to_tuple(news.warnings, [](const Warning& warning) {
    return py::make_tuple(to_str(warning.text), warning.drops_constraint);
  });
}

py::object progress_of(const Mail& news) {
  if (!news.progress) return py::none();
  const Objective objective = news.progress->objective;
  return py::make_tuple(measure_of(objective).name,
                        objective_number(objective, news.progress->best),
                        objective_number(objective, news.progress->lower_bound));
}

/// A tuple for each run: the place of its plan, its method, its result or its error, its seconds,
/// and what cut it short.
py::list runs_of(Compared& compared) {
  py::list runs;
  for (std::size_t plan = 0; plan < compared.table.plans.size(); ++plan) {
    for (const output::ComparedRun& run : compared.table.plans[plan].runs) {
      Trial& trial = compared.trials.at(runs.size());
      const py::object outcome =
          trial.result ? py::cast(std::move(*trial.result)) : python_error(trial.error);
      runs.append(py::make_tuple(plan, run.row.method, outcome, trial.seconds,
                                 output::cutoff_name(run.cutoff)));
    }
  }
  return runs;
}

/// The figures that JSON rounds, and the JSON.
py::tuple take_validation(Job& job) {
  const auto validation = std::get<Validation>(job.take_outcome());
  return py::make_tuple(validation.metric, validation.cost, to_str(output::to_json(validation)));
}

/// The run, and its failure or None.
py::tuple take_states(Job& job) {
  auto run = std::get<States>(job.take_outcome());
  const py::object failure =
      run.failure ? python_error(std::make_exception_ptr(*run.failure)) : py::none();
  return py::make_tuple(std::move(run), failure);
}

void bind_states(py::module_& module) {
  module.attr("states_formats") = to_tuple(
      output::states_formats, [](const output::StatesFormat& format) { return format.name; });
  py::class_<States>(module, "States", py::module_local())
      .def("left_unsaid", [](const States& run) { return to_tuple(run.left_unsaid, to_str); })
      .def("write", [](const States& run, std::size_t format) {
        return to_str(without_gil([&] { return output::states_formats.at(format).write(run); }));
      });
}

/// In each format.
py::dict take_risk(Job& job) {
  const auto risk = std::get<Risk>(job.take_outcome());
  py::dict texts;
  for (const output::RiskFormat& format : output::risk_formats)
    texts[to_str(format.name)] = to_str(format.write(risk));
  return texts;
}

/// The runs, and the table in each format.
py::tuple take_comparison(Job& job) {
  auto compared = std::get<Compared>(job.take_outcome());
  py::dict texts;
  for (const output::ComparisonFormat& format : output::comparison_formats)
    texts[to_str(format.name)] = to_str(format.write(compared.table));
  return py::make_tuple(runs_of(compared), texts);
}

}  // namespace

void bind_job(py::module_& module) {
  bind_options(module);
  bind_call(module);
  bind_states(module);
  py::class_<Mail>(module, "Mail", py::module_local())
      .def_property_readonly("warnings", &warnings_of)
      .def_property_readonly("progress", &progress_of)
      .def_property_readonly("question",
                             [](const Mail& news) { return to_tuple(news.question, to_str); })
      .def_readonly("has_plan", &Mail::has_plan)
      .def_readonly("is_done", &Mail::is_done);
  py::class_<Job>(module, "Job", py::module_local())
      .def(py::init<Call>())
      .def("wait",
           [](Job& job, double patience) {
             return without_gil([&] { return job.wait(Seconds(patience)); });
           })
      .def("answer", &Job::answer)
      .def("stop", &Job::stop)
      .def("abandon", &Job::abandon)
      .def("take_report", [](Job& job) { return std::get<Result>(job.take_outcome()); })
      .def("take_supervisor", [](Job& job) { return std::get<Supervisor>(job.take_outcome()); })
      .def("take_risk", &take_risk)
      .def("take_validation", &take_validation)
      .def("take_states", &take_states)
      .def("take_comparison", &take_comparison);
}

}  // namespace loosen::python
