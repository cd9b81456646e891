#include <array>

#include "bindings.h"
#include "pipeline/failure.h"

namespace loosen::python {
namespace {

template <class Kind>
bool is_a(const std::exception& error) {
  return dynamic_cast<const Kind*>(&error) != nullptr;
}

/// A class stands before its base.
constexpr std::array<std::pair<bool (*)(const std::exception&), const char*>, 15> error_classes{{
    {is_a<GoalUnmet>, "GoalUnmet"},
    {is_a<InvalidPlan>, "InvalidPlan"},
    {is_a<NoRepair>, "NoRepair"},
    {is_a<NoSchedule>, "NoSchedule"},
    {is_a<parser::NoPlan>, "NoPlan"},
    {is_a<parser::InputError>, "InputError"},
    {is_a<output::UnreadableResult>, "InputError"},
    {is_a<LimitExceeded>, "LimitExceeded"},
    {is_a<parser::Unsupported>, "Unsupported"},
    {is_a<output::Inexpressible>, "Inexpressible"},
    {is_a<InvalidOption>, "InvalidOption"},
    {is_a<NotApplicable>, "NotApplicable"},
    {is_a<StrictWarning>, "StrictWarning"},
    {is_a<ImpossibleUpdate>, "ImpossibleUpdate"},
    {is_a<Error>, "Error"},
}};

}  // namespace

py::object python_error(const std::exception_ptr& thrown) {
  try {
    std::rethrow_exception(thrown);
  } catch (const std::bad_alloc&) {
    return py::handle(PyExc_MemoryError)();
  } catch (const std::exception& error) {
    for (const auto& [fits, name] : error_classes) {
      if (!fits(error)) continue;
      py::object made = py::module_::import("loosen.errors").attr(name)(to_str(error.what()));
      if (const auto* invalid = dynamic_cast<const InvalidPlan*>(&error))
        made.attr("_take_verdict")(to_str(output::to_json(*invalid)));
      if (const auto* unmended = dynamic_cast<const NoRepair*>(&error)) {
        made.attr("proved") = unmended->is_proved;
        made.attr("goals") =
            to_tuple(unmended->goals, [](const auto& goals) { return to_tuple(goals, to_str); });
      }
      return made;
    }
    return py::handle(PyExc_RuntimeError)(to_str(pipeline::failure_of(thrown).message));
  }
}

void bind_errors() {
  // NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature.
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    const auto raise = [&] {
      try {
        const py::object error = python_error(thrown);
        PyErr_SetObject(py::type::handle_of(error).ptr(), error.ptr());
      } catch (py::error_already_set& interrupt) {
        // Making an error runs Python code, and so signal handlers.
        interrupt.restore();
      }
    };
    try {
      std::rethrow_exception(thrown);
    } catch (const Error&) {
      raise();
    } catch (const std::logic_error&) {
      // pybind11 would make some of these a ValueError or an IndexError, and blame the caller.
      raise();
    }
  });
}

}  // namespace loosen::python
