# The package managers that judge the lock files that vp edits.
conda_tools uv uv
npm_tools node pnpm@10 @yarnpkg/cli-dist@4
command -v cargo >/dev/null || conda_tools rust rust
conda_tools helm kubernetes-helm
# Python's packaging judges version specifiers, and tmux drives the prompts.
debian_tools maven python3-packaging tmux
