find_package(doctest REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
add_executable(loosen_tests ${sources})
loosen_configure(loosen_tests)
target_include_directories(loosen_tests PRIVATE .)
target_link_libraries(loosen_tests PRIVATE loosen::loosen loosen_constructions doctest::doctest)
target_compile_definitions(loosen_tests PRIVATE
  LOOSEN_PROGRAM="$<TARGET_FILE:loosen>" LOOSEN_SOURCE="${PROJECT_SOURCE_DIR}" DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
add_dependencies(loosen_tests loosen)

list(FILTER sources INCLUDE REGEX "_test\\.cpp$")
foreach(source ${sources})
  file(RELATIVE_PATH path ${CMAKE_CURRENT_SOURCE_DIR} ${source})
  string(REPLACE "_test.cpp" "" name ${path})
  add_test(NAME ${name} COMMAND loosen_tests --source-file=*/${path})
  set_tests_properties(${name} PROPERTIES FAIL_REGULAR_EXPRESSION "test cases: +0 ")
endforeach()

add_executable(loosen_example ../examples/library/example.cpp)
loosen_configure(loosen_example)
target_link_libraries(loosen_example PRIVATE loosen::loosen)
add_test(NAME examples/library COMMAND loosen_example domain.pddl problem.pddl plan.txt
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/examples/toy-car)
set_tests_properties(examples/library PROPERTIES PASS_REGULAR_EXPRESSION "^2 ordered pairs.*\\(mvs\\)")
