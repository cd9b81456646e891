// Steps go by their places in the result here, and times are in millionths. Every call keeps the
// GIL, which is what makes a dispatcher safe to share among threads.
#include "bindings.h"

namespace loosen::python {
namespace {

std::vector<StepId> step_ids_of(const std::vector<std::size_t>& places) {
  std::vector<StepId> steps;
  for (const std::size_t place : places) steps.emplace_back(place);
  return steps;
}

template <auto member>
py::tuple places_in(const Decision& decision) {
  return to_tuple(decision.*member, [](StepId step) -> std::size_t { return step; });
}

py::tuple late_in(const Decision& decision) {
  return to_tuple(decision.late, [](const Lateness& late) {
    return py::make_tuple(static_cast<std::size_t>(late.step), point_name(late.point),
                          late.deadline, late.expected);
  });
}

}  // namespace

void bind_dispatcher(py::module_& module) {
  py::enum_<StepStatus>(module, "StepStatus", py::module_local())
      .value("waiting", StepStatus::waiting)
      .value("running", StepStatus::running)
      .value("finished", StepStatus::finished)
      .value("failed", StepStatus::failed)
      .value("blocked", StepStatus::blocked);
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
}

}  // namespace loosen::python
