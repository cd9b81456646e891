# The module loosen._native. The component "python" installs the package as PREFIX/loosen, and the
# command as PREFIX/bin/loosen.

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
pybind11_add_module(_native NO_EXTRAS ${sources})
loosen_configure(_native)
target_link_libraries(_native PRIVATE loosen::loosen)
# Another module of the process may bring another CaDiCaL, and conda an older C++ library.
target_link_options(_native PRIVATE LINKER:--exclude-libs,ALL)
if(loosen_has_static_libraries)
  include(CheckLinkerFlag)
  check_linker_flag(CXX -static-libstdc++ LOOSEN_HAS_STATIC_LIBSTDCXX)
  target_link_options(_native PRIVATE $<$<BOOL:${LOOSEN_HAS_STATIC_LIBSTDCXX}>:-static-libstdc++>)
endif()

set(component COMPONENT python EXCLUDE_FROM_ALL)
install(TARGETS _native LIBRARY DESTINATION loosen ${component})
install(TARGETS loosen RUNTIME DESTINATION bin ${component})
install(DIRECTORY loosen DESTINATION . ${component} PATTERN __pycache__ EXCLUDE)
