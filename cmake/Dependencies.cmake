# What a program that links the library needs as well. The installed package includes this file too.

find_package(Threads REQUIRED)

if(NOT TARGET loosen::cadical)
  find_library(CADICAL_LIBRARY cadical REQUIRED)
  add_library(loosen::cadical UNKNOWN IMPORTED GLOBAL)
  set_target_properties(loosen::cadical PROPERTIES IMPORTED_LOCATION ${CADICAL_LIBRARY})
endif()
