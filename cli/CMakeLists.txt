loosen_folder(cli loosen::loosen)
target_link_libraries(loosen_cli PRIVATE Boost::program_options)

add_executable(loosen main.cpp)
loosen_configure(loosen)
target_link_libraries(loosen PRIVATE loosen_cli)
set_target_properties(loosen PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(loosen_has_static_libraries AND NOT LOOSEN_SANITIZE)
  # A static CLP does not say what it needs.
  set(below_clp -lCoinUtils -llapack -lblas -lbz2 -lz)
  include(CheckCXXSourceCompiles)
  set(CMAKE_REQUIRED_FLAGS -fPIE)
  set(CMAKE_REQUIRED_LINK_OPTIONS -static-pie)
  set(CMAKE_REQUIRED_LIBRARIES loosen::nauty loosen::Clp ${below_clp})
  check_cxx_source_compiles([[
    extern "C" { void* Clp_newModel(); void xerbla_() {} }
    int main() { return Clp_newModel() == nullptr; }]] LOOSEN_LINKS_STATICALLY)
  unset(CMAKE_REQUIRED_LIBRARIES)
  if(LOOSEN_LINKS_STATICALLY)
    # These come last on the linker's line.
    list(JOIN below_clp " " CMAKE_CXX_STANDARD_LIBRARIES)
    set_target_properties(loosen PROPERTIES POSITION_INDEPENDENT_CODE ON)
    target_link_options(loosen PRIVATE -static-pie)
    include(${PROJECT_SOURCE_DIR}/cmake/QuickStart.cmake)
    loosen_start_quickly(loosen)
  endif()
endif()
