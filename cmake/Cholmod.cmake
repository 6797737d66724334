# Defines lgrass::cholmod. SuiteSparse has shipped a CMake package only since version 7.
find_path(LGRASS_CHOLMOD_DIR cholmod.h PATH_SUFFIXES suitesparse)
find_library(LGRASS_CHOLMOD_LIBRARY cholmod)
set(LGRASS_CHOLMOD_FOUND OFF)
if(LGRASS_CHOLMOD_DIR AND LGRASS_CHOLMOD_LIBRARY)
  set(LGRASS_CHOLMOD_FOUND ON)
  if(NOT TARGET lgrass::cholmod)
    add_library(lgrass::cholmod UNKNOWN IMPORTED GLOBAL)
    set_target_properties(lgrass::cholmod PROPERTIES
      IMPORTED_LOCATION "${LGRASS_CHOLMOD_LIBRARY}"
      INTERFACE_INCLUDE_DIRECTORIES "${LGRASS_CHOLMOD_DIR}")
  endif()
endif()
