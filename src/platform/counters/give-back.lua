-- Takes one off an owner's windows, as count.lua stores them.
local key = KEYS[1]
local only_window = ARGV[1] -- empty for all

local stored = redis.call('GET', key)
if not stored then return 0 end
local states = cmsgpack.unpack(stored)
for name, state in pairs(states) do
  if only_window == '' or only_window == name then state[1] = math.max(state[1] - 1, 0) end
end
redis.call('SET', key, cmsgpack.pack(states), 'KEEPTTL')
return 1
