-- Adds one sender's messages. Returns { 'ok', how many the sender can see, how many they could before },
-- or, having changed nothing, { 'channels' } or { 'bytes', how many it would have been } for a cap that is
-- in the way, or what `recall` gives.
local max_messages, max_bytes, ttl_ms = tonumber(ARGV[8]), tonumber(ARGV[9]), tonumber(ARGV[10])
local max_channels, max_organization_bytes = tonumber(ARGV[11]), tonumber(ARGV[12])
local sender = ARGV[13]
local first_message = 14 -- from here on, each message's recipient and body

local recalled = recall()
if recalled then return recalled end

local is_new = channel.count == 0
if is_new and redis.call('HLEN', channels_key) >= max_channels then return { 'channels' } end

local seen_before, bytes_before, private_changes = count_for(sender), channel.bytes, {}
local count = channel.count
local function account(size, from, to, sign)
  count, channel.bytes = count + sign, channel.bytes + sign * size
  if to == '' then
    channel.broadcasts = channel.broadcasts + sign
    return
  end
  private_changes[to] = (private_changes[to] or 0) + sign
  if from ~= to then private_changes[from] = (private_changes[from] or 0) + sign end
end

local entries, bodies = {}, {}
for i = first_message, #ARGV, 2 do
  local n, recipient, body = #entries + 1, ARGV[i], ARGV[i + 1]
  local entry = string.format('%d %d', org.sequence + n, #body)
  entries[n], bodies[n] = recipient == '' and entry or entry .. ' ' .. sender .. ' ' .. recipient, body
  account(#body, sender, recipient, 1)
end

local drop_count = 0
local function fits() return count == 1 or (count <= max_messages and channel.bytes <= max_bytes) end
local function drop(entry)
  local sequence, size, from, to = parse_entry(entry)
  account(size, from, to, -1)
  drop_count, channel.dropped_through = drop_count + 1, sequence
  return fits()
end
if not fits() then scan(0, #entries, drop) end
for _, entry in ipairs(entries) do
  if fits() then break end
  drop(entry)
end

local organization_bytes = org.bytes - bytes_before + channel.bytes
if organization_bytes > max_organization_bytes and channel.bytes > bytes_before then
  return { 'bytes', organization_bytes }
end

-- First a write that Redis refuses when it is out of memory: after any write, it lets a script finish.
local old_expiry = channel.expires_at
channel.count, channel.expires_at = count, now + ttl_ms
redis.call('HSET', channels_key, name, string.format('%d %d %d %d %d',
  channel.count, channel.bytes, channel.broadcasts, channel.dropped_through, channel.expires_at))

if is_new then redis.call('DEL', index_key, bodies_key, private_key) end
redis.call('RPUSH', index_key, unpack(entries))
redis.call('RPUSH', bodies_key, unpack(bodies))
if drop_count > 0 then
  redis.call('LTRIM', index_key, drop_count, -1)
  redis.call('LTRIM', bodies_key, drop_count, -1)
end
for user, change in pairs(private_changes) do
  if redis.call('HINCRBY', private_key, user, change) == 0 then redis.call('HDEL', private_key, user) end
end

-- Expiries are written about once a second, with that much to spare, rather than for every message.
local expires_at = channel.expires_at
if is_new or next(private_changes) or math.floor(expires_at / 1000) ~= math.floor(old_expiry / 1000) then
  for i = 5, 7 do redis.call('PEXPIREAT', KEYS[i], digits(expires_at + 2000)) end
end
if is_new or expires_at < old_expiry then redis.call('ZADD', expiries_key, digits(expires_at), name) end

local expires_first = channel.expires_at < org.sweep_at
if expires_first then org.sweep_at = channel.expires_at end
org.sequence, org.bytes = org.sequence + #entries, organization_bytes
save_organization(is_new or expires_first)

redis.call(publish, topic, pack_run(org.sequence, entries, bodies))
local seen = count_for(sender)
remember(seen)
return { 'ok', seen, seen_before }
