"""A canal, a culvert or a sewer: its reaches, its steady flow, its sizing and its manoeuvres."""

from hydrocalc.works.channel._channel import Channel
from hydrocalc.works.channel._criteria import Criteria
from hydrocalc.works.channel._manoeuvre import change_flow, change_outlet_level
from hydrocalc.works.channel._reach import ChannelReach
from hydrocalc.works.channel._reading import is_example, read_channel
from hydrocalc.works.channel._sizing import largest_flow, smallest_sections
from hydrocalc.works.channel._structures import Weir, intake

__all__ = [
    "Channel",
    "ChannelReach",
    "Criteria",
    "Weir",
    "change_flow",
    "change_outlet_level",
    "intake",
    "is_example",
    "largest_flow",
    "read_channel",
    "smallest_sections",
]
