// Steps go by their places in the result here, and times are in millionths. Every call of a
// dispatcher keeps the GIL, which is what makes it safe to share among threads. A supervisor may
// search, and so has a lock in Python instead.
#include "pipeline/compare_plans.h"
#include "report_objects.h"

namespace loosen::python {
namespace {

std::vector<StepId> step_ids_of(const std::vector<std::size_t>& places) {
  std::vector<StepId> steps;
  for (const std::size_t place : places) steps.emplace_back(place);
  return steps;
}

template <auto member, class Answer = Decision>
py::tuple places_in(const Answer& decision) {
  return to_tuple(decision.*member, [](StepId step) -> std::size_t { return step; });
}

py::tuple late_in(const Decision& decision) {
  return to_tuple(decision.late, [](const Lateness& late) {
    return py::make_tuple(static_cast<std::size_t>(late.step), point_name(late.point),
                          late.deadline, late.expected);
  });
}

void bind_news(py::module_& module) {
  const auto steps_setter = [](std::vector<StepId> News::*member) {
    return [member](News& news, const std::vector<std::size_t>& places) {
      news.*member = step_ids_of(places);
    };
  };
  py::class_<News>(module, "News", py::module_local())
      .def(py::init([](Time time) { return News{time}; }))
      .def("set_finished", steps_setter(&News::finished))
      .def("set_failed", steps_setter(&News::failed))
      .def("set_undone", steps_setter(&News::undone))
      .def("expect",
           [](News& news, std::size_t place, Time end) { news.expected.emplace_back(place, end); })
      .def_readwrite("facts", &News::facts)
      .def_readwrite("added_goals", &News::added_goals)
      .def_readwrite("dropped_goals", &News::dropped_goals);
  const auto cause_of = [](const auto& entry) {
    return py::make_tuple(std::size_t{entry.first}, to_str(entry.second));
  };
  py::class_<Reply, Decision>(module, "Reply", py::module_local())
      .def_property_readonly("because",
                             [=](const Reply& reply) { return to_tuple(reply.because, cause_of); })
      .def_property_readonly("goals_lost",
                             [](const Reply& reply) { return to_tuple(reply.goals_lost, to_str); })
      .def_readonly("why_lost", &Reply::why_lost)
      .def_readonly("goals_regained", &Reply::goals_regained)
      .def_property_readonly("added", &places_in<&Reply::added, Reply>)
      .def_property_readonly("dropped", &places_in<&Reply::dropped, Reply>)
      .def_property_readonly("cancel", &places_in<&Reply::cancel, Reply>);
}

py::tuple steps_from(const Supervisor& supervisor, std::size_t first) {
  std::vector<ReportStep> steps;
  for (std::size_t place = first; place < supervisor.size(); ++place)
    steps.push_back(supervisor.step(StepId(place)));
  return ReportObjects(supervisor.result()).step_objects(steps);
}

void bind_supervisor(py::module_& module) {
  py::class_<Supervisor>(module, "Supervisor", py::module_local())
      .def("result", &Supervisor::result, py::return_value_policy::reference_internal)
      .def("update",
           [](Supervisor& supervisor, const News& news) {
             return without_gil([&] { return supervisor.update(news); });
           })
      .def("resume",
           [](Supervisor& supervisor, const pipeline::LazySource& journal) {
             return without_gil([&] { return supervisor.resume(journal.read()); });
           })
      .def("take_journal", [](Supervisor& supervisor) { return to_str(supervisor.take_journal()); })
      .def("snapshot", [](Supervisor& supervisor) { return to_str(supervisor.snapshot()); })
      .def("goals_lost",
           [](const Supervisor& supervisor) { return to_tuple(supervisor.goals_lost(), to_str); })
      .def("steps_from", &steps_from)
      .def("time", &Supervisor::time)
      .def("status", [](const Supervisor& supervisor, std::size_t place) {
        return supervisor.status(StepId(place));
      });
}

}  // namespace

void bind_dispatcher(py::module_& module) {
  py::enum_<StepStatus>(module, "StepStatus", py::module_local())
      .value("waiting", StepStatus::waiting)
      .value("running", StepStatus::running)
      .value("finished", StepStatus::finished)
      .value("failed", StepStatus::failed)
      .value("blocked", StepStatus::blocked)
      .value("dropped", StepStatus::dropped);
  py::class_<Decision>(module, "Decision", py::module_local())
      .def_readonly("wake", &Decision::wake)
      .def_readonly("done", &Decision::done)
      .def_readonly("succeeded", &Decision::succeeded)
      .def_property_readonly("start", &places_in<&Decision::start>)
      .def_property_readonly("blocked", &places_in<&Decision::blocked>)
      .def_property_readonly("missed", &places_in<&Decision::missed>)
      .def_property_readonly("unsafe", &places_in<&Decision::unsafe>)
      .def_property_readonly("late", &late_in);
  py::class_<Dispatcher>(module, "Dispatcher", py::module_local())
      .def(py::init<const Result&>())
      .def("update",
           [](Dispatcher& dispatcher, Time time, const std::vector<std::size_t>& finished,
              const std::vector<std::size_t>& failed) {
             return dispatcher.update({time, step_ids_of(finished), step_ids_of(failed)});
           })
      .def("status", [](const Dispatcher& dispatcher, std::size_t place) {
        return dispatcher.status(StepId(place));
      });
  bind_news(module);
  bind_supervisor(module);
}

}  // namespace loosen::python
