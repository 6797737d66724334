# Defines lgrass::metis, since METIS ships no CMake package.
find_path(LGRASS_METIS_DIR metis.h)
find_library(LGRASS_METIS_LIBRARY metis)
set(LGRASS_HAS_METIS OFF)
if(LGRASS_METIS_DIR AND LGRASS_METIS_LIBRARY)
  set(LGRASS_HAS_METIS ON)
  if(NOT TARGET lgrass::metis)
    add_library(lgrass::metis UNKNOWN IMPORTED GLOBAL)
    set_target_properties(lgrass::metis PROPERTIES
      IMPORTED_LOCATION "${LGRASS_METIS_LIBRARY}"
      INTERFACE_INCLUDE_DIRECTORIES "${LGRASS_METIS_DIR}")
  endif()
endif()
