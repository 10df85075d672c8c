# The compilers and interpreters that judge the files of "vp emit", and the shells that judge "vp completion".
debian_tools fish g++ make php-cli python3 ruby zsh
command -v javac >/dev/null || debian_tools default-jdk-headless
conda_tools dart dart-sdk
conda_tools kotlin kotlin
# Its wrappers in bin/ work only in an activated environment.
export PATH=$tools/kotlin/libexec/kotlin/bin:$PATH
conda_tools powershell powershell
conda_tools go go-nocgo
conda_tools dotnet dotnet-sdk
export DOTNET_ROOT=$tools/dotnet/lib/dotnet
export PATH=$PATH:$DOTNET_ROOT
