#compdef stk
# Completion of stk for zsh. The binary knows the words.
local -a candidates
local result=1
candidates=(${(f)"$($words[1] complete -- "${words[1,CURRENT-1]} $PREFIX" 2>/dev/null)"})
if (( $candidates[(Ie):files] )); then
    candidates=(${candidates:#:files})
    _files && result=0
fi
compadd -M 'm:{a-z}={A-Z}' -S '' -- ${(M)candidates:#*[/:=]} && result=0
compadd -M 'm:{a-z}={A-Z}' -- ${candidates:#*[/:=]} && result=0
return result
