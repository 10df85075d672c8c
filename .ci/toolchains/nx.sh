# Turborepo, for its recipe, and the oldest Nx that the plugin supports.
npm_tools turbo turbo@2

# That Nx goes by a variable: on the PATH it would stand in for the project's own.
path_without_nx=$PATH
npm_tools nx-oldest nx@21.6
export PATH=$path_without_nx VP_OLDEST_NX=$tools/nx-oldest/node_modules/nx
