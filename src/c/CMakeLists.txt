# Not liblgrass.so, which a linker would take in place of the static C++ library.
add_library(lgrass-c SHARED embed.cpp matrix.cpp options.cpp solver.cpp status.cpp)
add_library(lgrass::c ALIAS lgrass-c)
lgrass_configure(lgrass-c)
set_target_properties(lgrass-c PROPERTIES OUTPUT_NAME lgrass_c EXPORT_NAME c
  VERSION ${PROJECT_VERSION} SOVERSION 1 INSTALL_RPATH_USE_LINK_PATH ON)
target_compile_definitions(lgrass-c PRIVATE LGRASS_VERSION="${PROJECT_VERSION}")
target_include_directories(lgrass-c INTERFACE
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(lgrass-c PRIVATE lgrass)
# Idle threads run its code, so dlclose() must leave it loaded.
target_link_options(lgrass-c PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map" "LINKER:-z,nodelete")
if(NOT LGRASS_IS_TOP_LEVEL)
  set_target_properties(lgrass-c PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
