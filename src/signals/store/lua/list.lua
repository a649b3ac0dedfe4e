-- Returns the time, the organization's bytes, and each channel's name and record as a line.
-- One text is far cheaper for the node to receive than 20,000 short ones.
local fields, lines = redis.call('HGETALL', channels_key), {}
for i = 1, #fields, 2 do lines[#lines + 1] = fields[i] .. ' ' .. fields[i + 1] end
return { now, org.bytes, table.concat(lines, '\n') }
