#include "bindings.h"

PYBIND11_MODULE(_native, module) {
  using namespace loosen;
  module.attr("version") = version();
  module.attr("time_unit") = time_unit;
  module.attr("max_time") = max_time_units;
  python::bind_errors();
  python::bind_report(module);
  python::bind_job(module);
  python::bind_dispatcher(module);
}
