# The package managers behind the built-in rules of "vp deps". lock-files.sh gives the others.
debian_tools composer curl pipenv python3-pip
conda_tools go go-nocgo
conda_tools poetry poetry
conda_tools dotnet dotnet-sdk
export DOTNET_ROOT=$tools/dotnet/lib/dotnet
export PATH=$PATH:$DOTNET_ROOT

# Yarn 1 and Yarn 4 are both named yarn, so the older one goes by a variable instead of the PATH.
path_without_classic=$PATH
npm_tools yarn-classic yarn@1
export PATH=$path_without_classic VP_YARN_CLASSIC=$tools/yarn-classic/node_modules/.bin
