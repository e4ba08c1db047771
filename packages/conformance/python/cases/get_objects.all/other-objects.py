# claim: get_objects.all
# profiles: 2.7..

import gc


class Plain(object):
    def method(self):
        yield self


plain = Plain()
others = [Plain, plain, plain.method, plain.method(), lambda: plain, ValueError(plain), gc]
listed = set(map(id, gc.get_objects()))
missing = [type(each).__name__ for each in others if id(each) not in listed]
assert not missing
