-- Returns a run of the viewer's messages by offset, how many they can see, and the channel's time to live.
local viewer, offset, limit, max_bytes = ARGV[4], tonumber(ARGV[5]), tonumber(ARGV[6]), tonumber(ARGV[7])

-- Where everyone sees everything, an offset is a place in the list.
local first = channel.count == channel.broadcasts and offset or 0
return { take(first, viewer, offset - first, limit, max_bytes), count_for(viewer), channel.expires_at - now }
