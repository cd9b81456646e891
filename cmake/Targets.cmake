# Dependencies, and the settings that every target shares.

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  find_program(CMAKE_CXX_COMPILER_LAUNCHER ccache)
  if(NOT CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER "")
  endif()
endif()

if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW)  # Boost describes itself; CMake's own module for it is gone.
endif()
# Many systems ship Boost only as shared libraries.
if(LOOSEN_STATIC AND NOT TARGET Boost::program_options)
  set(Boost_USE_STATIC_LIBS ON)
  find_package(Boost 1.74 CONFIG QUIET COMPONENTS program_options)
  unset(Boost_USE_STATIC_LIBS)
  if(TARGET Boost::program_options)
    set(loosen_has_static_boost ON)
  endif()
endif()
if(NOT loosen_has_static_boost)
  find_package(Boost 1.74 REQUIRED COMPONENTS program_options)
endif()
find_package(fmt 9 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
include(${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake)

# A shared Boost or CaDiCaL brings the shared C++ library with it, and may lie where the loader does not look.
if(loosen_has_static_boost AND CADICAL_LIBRARY MATCHES "\\.a$")
  set(loosen_has_static_libraries ON)
elseif(NOT DEFINED CMAKE_INSTALL_RPATH_USE_LINK_PATH)
  set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
endif()

function(loosen_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF UNITY_BUILD ${LOOSEN_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                                           $<$<BOOL:${LOOSEN_WERROR}>:-Werror>)
  # GCC 12 sees an overlap in std::string's operator+ that is not there (GCC bug 105329).
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    target_compile_options(${target} PRIVATE -mpopcnt)
  endif()
  # These are header-only and absent from the public headers, so users of the library need none of them.
  target_link_libraries(${target} PRIVATE
    $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:fmt::fmt-header-only>
    $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
  if(LOOSEN_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${LOOSEN_SANITIZE} -fno-sanitize-recover=all)
    target_compile_definitions(${target} PRIVATE _GLIBCXX_ASSERTIONS LOOSEN_CHECKED)
    target_link_options(${target} PUBLIC -fsanitize=${LOOSEN_SANITIZE})
  endif()
endfunction()

# Makes the current folder the library loosen_<name>. The other arguments are the libraries that it may use.
function(loosen_folder name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(loosen_${name} STATIC ${sources})
  add_library(loosen::${name} ALIAS loosen_${name})
  set_target_properties(loosen_${name} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  # With a section for each function, the linker can drop those that are not called; see QuickStart.cmake.
  target_compile_options(loosen_${name} PRIVATE -fno-semantic-interposition -ffunction-sections)
  loosen_configure(loosen_${name})
  target_include_directories(loosen_${name} INTERFACE
    $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(loosen_${name} PUBLIC ${ARGN})
endfunction()
