cmake_minimum_required(VERSION 3.21)
project(loosen VERSION 2.0.0 DESCRIPTION "Deorders and reorders PDDL plans into parallel plans" LANGUAGES CXX)

option(LOOSEN_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(LOOSEN_PYTHON "Build the Python module; see docs/python.md" OFF)
option(LOOSEN_FUZZ "Build the libFuzzer targets; see scripts/fuzz" OFF)
option(LOOSEN_UNITY "Compile each folder as one unit: a whole build is far quicker, and a small change slower" ON)
option(LOOSEN_WERROR "Treat warnings as errors" OFF)
option(LOOSEN_STATIC "Link the program statically where that works; it then starts about a millisecond sooner" ON)
set(LOOSEN_SANITIZE "" CACHE STRING "A value for -fsanitize=, such as address,undefined")

include(GNUInstallDirs)
include(cmake/Targets.cmake)
include(cmake/PublicHeaders.cmake)

foreach(folder core parser grounding postprocess pipeline dispatch output supervise)
  add_subdirectory(${folder})
endforeach()

add_library(loosen_library INTERFACE)
add_library(loosen::loosen ALIAS loosen_library)
set_target_properties(loosen_library PROPERTIES EXPORT_NAME loosen)
target_link_libraries(loosen_library INTERFACE loosen_supervise loosen_pipeline loosen_dispatch loosen_output)

add_subdirectory(cli)
if(LOOSEN_PYTHON)
  add_subdirectory(python)
endif()

if(LOOSEN_TESTS)
  enable_testing()
  add_subdirectory(benchmarks)
  add_subdirectory(tests)
endif()

include(cmake/Install.cmake)
