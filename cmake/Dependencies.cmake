# What a program that links the library needs as well. The installed package includes this file too.

find_package(Threads REQUIRED)

if(NOT TARGET loosen::cadical)
  find_library(CADICAL_LIBRARY cadical REQUIRED)
  add_library(loosen::cadical UNKNOWN IMPORTED GLOBAL)
  set_target_properties(loosen::cadical PROPERTIES IMPORTED_LOCATION ${CADICAL_LIBRARY})
endif()

# These go by name, so that a static program takes the static ones, and any other the shared ones.
foreach(name Clp nauty)
  if(NOT TARGET loosen::${name})
    string(TOUPPER ${name}_LIBRARY variable)
    find_library(${variable} ${name} REQUIRED)
    get_filename_component(folder ${${variable}} DIRECTORY)
    add_library(loosen::${name} INTERFACE IMPORTED GLOBAL)
    set_target_properties(loosen::${name} PROPERTIES IMPORTED_LIBNAME ${name} INTERFACE_LINK_DIRECTORIES ${folder})
  endif()
endforeach()
