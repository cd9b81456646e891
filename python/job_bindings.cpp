#include "job.h"
#include "report_objects.h"

namespace loosen::python {
namespace {

/// A property of a Call that stands for one of its options.
template <auto member>
void def_option(py::class_<Call>& call, const char* name) {
  using Value = std::remove_reference_t<decltype(Options().*member)>;
  call.def_property(name, nullptr,
                    [](Call& self, Value value) { self.options.*member = std::move(value); });
}

void bind_choices(py::module_& module) {
  py::enum_<Command>(module, "Command", py::module_local())
      .value("deorder", Command::deorder)
      .value("reorder", Command::reorder)
      .value("schedule", Command::schedule)
      .value("improve", Command::improve)
      .value("validate", Command::validate)
      .value("dispatch", Command::dispatch)
      .value("compare", Command::compare);
  py::enum_<Objective> objectives(module, "Objective", py::module_local());
  for (const Objective objective : {Objective::makespan, Objective::orderings, Objective::cost})
    objectives.value(objective_word(objective), objective);
  py::enum_<Reading>(module, "Reading", py::module_local())
      .value("first", Reading::first)
      .value("last", Reading::last)
      .value("all", Reading::all);
  py::enum_<Change>(module, "Change", py::module_local())
      .value("steps", Change::steps)
      .value("arguments", Change::arguments);
  py::enum_<Durations>(module, "Durations", py::module_local())
      .value("unit", Durations::unit)
      .value("cost", Durations::cost)
      .value("written", Durations::as_written);
  const auto name_of = [](const Method& method) { return method.name; };
  module.attr("methods") = to_tuple(methods(), name_of);
  py::list deordering;
  for (const Method& method : methods()) {
    if (!method.minimizes) deordering.append(method.name);
  }
  module.attr("deordering_methods") = py::tuple(deordering);
  module.attr("improving_methods") = to_tuple(all_methods().subspan(methods().size()), name_of);
}

void bind_call(py::module_& module) {
  py::class_<Input>(module, "Input", py::module_local())
      .def(py::init<std::string, std::optional<std::string>>());

  py::class_<Call> call(module, "Call", py::module_local());
  call.def(py::init([](Command command, Input domain, Input problem, std::vector<Input> plans) {
        return Call{command, std::move(domain), std::move(problem), std::move(plans)};
      }))
      .def_readwrite("durations", &Call::durations)
      .def_readwrite("non_concurrent", &Call::non_concurrent)
      .def_readwrite("constraints", &Call::constraints)
      .def_readwrite("asks_durations", &Call::asks_durations)
      .def_readwrite("reports_progress", &Call::reports_progress)
      .def_readwrite("given", &Call::given)
      .def("set_durations", [](Call& self, Durations kind) { self.options.durations = kind; })
      .def("set_time_limit",
           [](Call& self, double limit) { self.options.time_limit = Seconds(limit); })
      .def("add_method",
           [](Call& self, std::string_view name) { self.methods.push_back(find_method(name)); });
  def_option<&Options::method>(call, "method");
  def_option<&Options::minimize>(call, "minimize");
  def_option<&Options::prune>(call, "prune");
  def_option<&Options::keep_metric>(call, "keep_metric");
  def_option<&Options::epsilon>(call, "epsilon");
  def_option<&Options::threads>(call, "threads");
  def_option<&Options::seed>(call, "seed");
  def_option<&Options::strict>(call, "strict");
  def_option<&Options::reading>(call, "reading");
  def_option<&Options::change>(call, "change");
  def_option<&Options::max_cost>(call, "max_cost");
}

py::tuple warnings_of(const News& news) {
  return to_tuple(news.warnings, [](const Warning& warning) {
    return py::make_tuple(to_str(warning.text), warning.drops_constraint);
  });
}

py::object progress_of(const News& news) {
  if (!news.progress) return py::none();
  const Objective objective = news.progress->objective;
  return py::make_tuple(objective_word(objective), objective_number(objective, news.progress->best),
                        objective_number(objective, news.progress->lower_bound));
}

/// A tuple for each run: the place of its plan, its method, its result or its error, its seconds,
/// and what cut it short.
py::list runs_of(Compared& compared) {
  py::list runs;
  for (std::size_t plan = 0; plan < compared.table.plans.size(); ++plan) {
    for (const output::ComparedRun& run : compared.table.plans[plan].runs) {
      Attempt& attempt = compared.attempts.at(runs.size());
      const py::object outcome =
          attempt.result ? py::cast(std::move(*attempt.result)) : python_error(attempt.error);
      runs.append(
          py::make_tuple(plan, run.row.method, outcome, attempt.time.count(), run.cut_short));
    }
  }
  return runs;
}

py::tuple take_validation(Job& job) {
  const auto validation = std::get<Validation>(job.take_outcome());
  return py::make_tuple(validation.steps, validation.format, validation.metric,
                        to_tuple(validation.warnings, to_str));
}

/// The runs, and the table in each format.
py::tuple take_comparison(Job& job) {
  auto compared = std::get<Compared>(job.take_outcome());
  py::dict texts;
  texts["table"] = to_str(output::comparison_for_terminal(compared.table));
  texts["json"] = to_str(output::comparison_json(compared.table));
  texts["html"] = to_str(output::comparison_page(compared.table));
  texts["csv"] = to_str(output::comparison_csv(compared.table));
  return py::make_tuple(runs_of(compared), texts);
}

}  // namespace

void bind_job(py::module_& module) {
  bind_choices(module);
  bind_call(module);
  py::class_<News>(module, "News", py::module_local())
      .def_property_readonly("warnings", &warnings_of)
      .def_property_readonly("progress", &progress_of)
      .def_property_readonly("question",
                             [](const News& news) { return to_tuple(news.question, to_str); })
      .def_readonly("has_plan", &News::has_plan)
      .def_readonly("is_done", &News::is_done);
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
      .def("take_validation", &take_validation)
      .def("take_comparison", &take_comparison);
}

}  // namespace loosen::python
