#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "loosen/loosen.h"

/// The parts of the module `loosen._native`. Its interface is private, and is declared in
/// loosen/_native.pyi. Docstrings and the checks of types are in Python.
namespace loosen::python {

namespace py = pybind11;

void bind_errors();
void bind_report(py::module_& module);
void bind_job(py::module_& module);
void bind_dispatcher(py::module_& module);

/// The exception of `loosen.errors` that stands for this one.
[[nodiscard]] py::object python_error(const std::exception_ptr& thrown);

/// A file's name need not be UTF-8, and may be part of any text.
[[nodiscard]] inline py::str to_str(std::string_view text) {
  PyObject* decoded = PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace");
  if (decoded == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(decoded);
}

template <class Items, class Convert>
[[nodiscard]] py::tuple to_tuple(const Items& items, const Convert& convert) {
  py::tuple converted(items.size());
  std::size_t place = 0;
  for (const auto& item : items) converted[place++] = convert(item);
  return converted;
}

[[nodiscard]] inline const char* point_name(Endpoint point) {
  return point == Endpoint::start ? "start" : "end";
}

/// Python ends a daemon thread that asks for the GIL during shutdown by unwinding its stack. From
/// the destructor of `py::gil_scoped_release`, that would abort the process.
template <class Work>
auto without_gil(const Work& work) {
  std::optional<decltype(work())> value;
  std::exception_ptr error;
  PyThreadState* const thread = PyEval_SaveThread();
  try {
    value = work();
  } catch (const std::exception&) {
    error = std::current_exception();
  }
  PyEval_RestoreThread(thread);
  if (error) std::rethrow_exception(error);
  return std::move(*value);
}

}  // namespace loosen::python
