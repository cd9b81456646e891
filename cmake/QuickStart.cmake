# A run on an ordinary plan takes under two milliseconds, and a quarter of that goes into paging the program in.
# Each of these options of the static link leaves fewer pages to touch, and is used only where it works.

include(CheckCXXSourceRuns)

function(loosen_link_if_it_runs target check option)
  set(CMAKE_REQUIRED_FLAGS -fPIE)
  set(CMAKE_REQUIRED_LINK_OPTIONS -static-pie LINKER:--fatal-warnings ${option})
  # A linker may accept what the C library cannot load, so the test has a pointer to relocate.
  check_cxx_source_runs("int zero; int* volatile pointer = &zero; int main() { return *pointer; }" ${check})
  if(${check})
    target_link_options(${target} PRIVATE ${option})
  endif()
endfunction()

function(loosen_start_quickly target)
  if(CMAKE_CROSSCOMPILING)
    return()
  endif()
  loosen_link_if_it_runs(${target} LOOSEN_DROPS_SECTIONS LINKER:--gc-sections)
  loosen_link_if_it_runs(${target} LOOSEN_PACKS_RELOCATIONS LINKER:-z,pack-relative-relocs)
endfunction()
