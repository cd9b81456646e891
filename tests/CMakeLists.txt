find_package(doctest REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
add_executable(loosen_tests ${sources})
loosen_configure(loosen_tests)
# The tests take far longer to optimise than to run.
target_compile_options(loosen_tests PRIVATE $<$<CONFIG:Release>:-O1>)
target_include_directories(loosen_tests PRIVATE .)
# A unit for each subfolder, whose helpers may then share names with those of the others.
set_target_properties(loosen_tests PROPERTIES UNITY_BUILD_MODE GROUP)
foreach(source ${sources})
  get_filename_component(folder ${source} DIRECTORY)
  get_filename_component(folder ${folder} NAME)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
endforeach()
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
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
target_link_libraries(loosen_example PRIVATE loosen::loosen)
add_test(NAME examples/library COMMAND loosen_example domain.pddl problem.pddl plan.txt
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/examples/toy-car)
set_tests_properties(examples/library PROPERTIES PASS_REGULAR_EXPRESSION "^2 ordered pairs.*\\(mvs\\)")

add_test(NAME public_headers
         COMMAND ${CMAKE_COMMAND} -DCOMPILER=${CMAKE_CXX_COMPILER} -DFOLDER=${PROJECT_BINARY_DIR}/include
                 -P ${CMAKE_CURRENT_SOURCE_DIR}/public_headers.cmake)

find_package(behaviortree_cpp QUIET)
if(behaviortree_cpp_FOUND)
  add_subdirectory(../examples/behavior-tree behavior-tree)
  add_test(NAME examples/behavior-tree
           COMMAND sh -c "\"$0\" deorder domain.pddl problem.pddl plan.txt -o \"$2\" && \"$1\" \"$2\""
                   $<TARGET_FILE:loosen> $<TARGET_FILE:run_tree> ${CMAKE_CURRENT_BINARY_DIR}/toy-car.xml
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/examples/toy-car)
endif()

# Without LOOSEN_FUZZ the entry point is still compiled, so that it is linted and cannot rot.
if(LOOSEN_FUZZ)
  foreach(reader pddl plan json side)
    add_executable(fuzz_${reader} fuzz/fuzzer.cpp support/fuzz_targets.cpp)
    target_compile_definitions(fuzz_${reader} PRIVATE LOOSEN_READER="${reader}")
    target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
    list(APPEND fuzzers fuzz_${reader})
  endforeach()
else()
  add_library(fuzz_entry OBJECT fuzz/fuzzer.cpp)
  target_compile_definitions(fuzz_entry PRIVATE LOOSEN_READER="pddl")
  set(fuzzers fuzz_entry)
endif()
foreach(fuzzer ${fuzzers})
  loosen_configure(${fuzzer})
  target_include_directories(${fuzzer} PRIVATE .)
  target_link_libraries(${fuzzer} PRIVATE loosen::loosen)
endforeach()
