## An enforcement policy overrides the activity that it names, and no other
$ cat > policy.json <<'END'
> {"include": ["call", "refresh"],
>  "define": {"reset": {"command": {"type": "REFRESH", "mode": "application_reset", "refresh_enforcement_policy": {"force_during": ["$force"]}}}},
>  "sequences": [
>   {"number": "1", "steps": [
>     {"user": "leave_idle_screen"},
>     {"use": "reset", "with": {"force": "voice_call"}},
>     {"response": {"result": {"general": "terminal_busy", "additional": "screen_busy"}}},
>     {"use": "reset", "with": {"force": "menu_navigation"}}, "$usim_terminating", "$usim_initialised", {"response": "ok"}]},
>   {"number": "2", "steps": [
>     "$user_calls",
>     {"use": "reset", "with": {"force": "voice_call"}}, {"network": {"expect": "DISCONNECT"}}, "$usim_initialised", {"response": "ok"}]}]}
> END
$ stk run policy.json | jq -r .verdict
pass
pass

## A UICC reset deactivates the timers
$ cat > timer.json <<'END'
> {"include": ["refresh"], "steps": [
>   {"command": {"type": "TIMER MANAGEMENT", "action": "start", "timer": 1, "timer_value": "00:00:10"}},
>   {"response": {"result": "ok", "timer": 1}},
>   "$reset_by_refresh",
>   {"never": {"envelope": "TIMER EXPIRATION"}, "for": 15}]}
> END
$ stk run timer.json | jq -r .verdict
pass
