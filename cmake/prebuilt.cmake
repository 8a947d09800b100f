# Packages the library of another build tree, so that the Python package does not compile it again.

add_library(regrid::regrid SHARED IMPORTED GLOBAL)
set_target_properties(regrid::regrid PROPERTIES IMPORTED_LOCATION ${REGRID_PREBUILT}/lib/libregrid.so)
install(CODE "execute_process(COMMAND \"${CMAKE_COMMAND}\" --install \"${REGRID_PREBUILT}\"
                --component runtime --prefix \"\${CMAKE_INSTALL_PREFIX}\" COMMAND_ERROR_IS_FATAL ANY)"
        COMPONENT runtime)
