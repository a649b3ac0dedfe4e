-- Follows organization.lua in every script on one channel.
local index_key = KEYS[5] -- list: 'sequence size' for a broadcast, else 'sequence size sender recipient'
local bodies_key = KEYS[6] -- list: the encoded messages, in step with the index
local private_key = KEYS[7] -- hash: user -> how many private messages they can see
local name = ARGV[3]
local topic = index_key

local function open_channel()
  local record = redis.call('HGET', channels_key, name)
  if record then
    local channel = parse_channel(record)
    if redis.call('EXISTS', index_key, bodies_key) == 2 then return channel end
    -- Redis has evicted its messages.
    end_channels({ name })
  end
  local last_end = tonumber(redis.call('ZSCORE', ends_key, name)) or org.forgotten
  return { count = 0, bytes = 0, broadcasts = 0, dropped_through = last_end, expires_at = now }
end

local channel = open_channel()

local function parse_entry(entry)
  local sequence, size, sender, recipient = string.match(entry, '(%d+) (%d+) ?(%S*) ?(%S*)')
  return tonumber(sequence), tonumber(size), sender, recipient
end

local function count_for(viewer)
  if channel.count == channel.broadcasts then return channel.count end
  return channel.broadcasts + (tonumber(redis.call('HGET', private_key, viewer)) or 0)
end

-- What run.ts reads: the position and the index entries on one line, then the bodies.
local function pack_run(sequence, entries, bodies)
  -- In one step: Redis serves nobody while it copies megabytes.
  table.insert(bodies, 1, string.format('%d %d;', org.epoch, sequence) .. table.concat(entries, ';') .. '\n')
  return table.concat(bodies)
end

-- Calls `visit` with each index entry from a place on, and with its place, until it returns true.
local function scan(first, chunk, visit)
  while first < channel.count do
    for i, entry in ipairs(redis.call('LRANGE', index_key, first, first + chunk - 1)) do
      if visit(entry, first + i - 1) then return end
    end
    first, chunk = first + chunk, 256
  end
end

-- Packs the viewer's messages within a range. Its position is just before the first that was left.
local function take(first, viewer, offset, limit, max_bytes)
  local entries, spans, bytes, reached = {}, {}, 0, org.sequence
  scan(first, 256, function(entry, place)
    local sequence, size, sender, recipient = parse_entry(entry)
    if recipient ~= '' and recipient ~= viewer and sender ~= viewer then return false end
    offset = offset - 1
    if offset >= 0 then return false end
    bytes = bytes + size
    if #entries >= limit or (#entries > 0 and bytes > max_bytes) then
      reached = sequence - 1
      return true
    end
    entries[#entries + 1] = entry
    local span = spans[#spans]
    if span and span.last == place - 1 then span.last = place else spans[#spans + 1] = { first = place, last = place } end
  end)
  local bodies = {}
  for _, span in ipairs(spans) do
    for _, body in ipairs(redis.call('LRANGE', bodies_key, span.first, span.last)) do bodies[#bodies + 1] = body end
  end
  return pack_run(reached, entries, bodies)
end
