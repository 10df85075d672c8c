# The package managers that judge the lock files that vp edits.
conda_tools uv uv
npm_tools node pnpm@10 @yarnpkg/cli-dist@4
command -v cargo >/dev/null || conda_tools rust rust
